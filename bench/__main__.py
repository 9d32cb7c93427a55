"""The `qcbench` command. It works even if a lab's own `bench.py` or `drivers` is on the path."""

from typing import NoReturn

from .clashes import put_ours_first


def main() -> NoReturn:
    put_ours_first()
    from bench import cli

    cli.main()


if __name__ == "__main__":
    main()
