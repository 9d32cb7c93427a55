"""`python -m bench.language ru` prints what is still to translate, as catalogue entries."""

import sys

from babel.messages.pofile import normalize

from bench.language.sources import untranslated

for template, place in untranslated(sys.argv[1] if sys.argv[1:] else "ru").items():
    entry = f'#: {place}\nmsgid {normalize(template, width=100)}\nmsgstr ""\n\n'
    sys.stdout.buffer.write(entry.encode())
