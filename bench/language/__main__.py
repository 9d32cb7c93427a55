"""`python -m bench.language ru` prints what is still to translate, as catalogue entries."""

import sys

import click

from bench.language import ENGLISH, LANGUAGES
from bench.language.upkeep import entry_text, untranslated, update


@click.command()
@click.argument("language", type=click.Choice([each for each in LANGUAGES if each != ENGLISH]))
@click.option("--update", "updates", is_flag=True, help="Bring the catalogues into step first.")
def main(language: str, updates: bool) -> None:
    if updates:
        update(language)
    for english, area in untranslated(language).items():
        sys.stdout.buffer.write(f"# {area}.po\n{entry_text(english)}\n".encode())


if __name__ == "__main__":
    main()
