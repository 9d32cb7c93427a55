from bench.cli.groups import PackageGroup

command = PackageGroup(
    name="calibrate",
    package="bench.cli.calibrate",
    help="""Calibrate instruments, keep their certificates, and see what is due.

    \b
    Example:
      qcbench calibrate list
    """,
)
