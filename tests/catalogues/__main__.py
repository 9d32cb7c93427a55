"""`python -m tests.catalogues` prints what is still to translate, as catalogue entries."""

import sys

import click

from tests.catalogues.upkeep import entry_text, untranslated, update


@click.command()
@click.option("--language", default="ru")
@click.option("--update", "updates", is_flag=True, help="Bring the catalogues into step first.")
def main(language, updates):
    if updates:
        update(language)
    for english, area in untranslated(language).items():
        sys.stdout.buffer.write(f"# {area}.po\n{entry_text(english)}\n".encode())


if __name__ == "__main__":
    main()
