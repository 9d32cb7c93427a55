"""The bench of a command that runs at a terminal."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.api import Bench
from bench.cli.logins import actor_at_terminal
from bench.cli.publishing import publish_job
from bench.cli.reply import NoVerdict
from bench.cli.terminal import Terminal
from bench.records.store import Records
from bench.runner.signals import STOP_SIGNALS
from bench.runner.stop_request import Aborted
from bench.station.calibration.errors import OutOfCalibration
from bench.station.site import Site
from procedures import BenchFault


@contextmanager
def terminal_bench(site: Site, data: str | None, operator: str | None) -> Iterator[Bench]:
    """A bench tended from this terminal."""
    terminal = Terminal()
    with Records(data) as records:
        actor = actor_at_terminal(records, operator)
        bench = Bench(site, records, terminal, actor=actor, watchers=[terminal.watch])
        publish_job(bench)

        def interrupt(_number: int, _frame: FrameType | None) -> None:
            if not bench.stopping:  # Or else the result of the stop is on its way out.
                raise KeyboardInterrupt

        heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
        before = {number: signal.signal(number, interrupt) for number in heeded}
        try:
            yield bench
        except OutOfCalibration as refusal:
            advice = _("To do so, give --override REASON with --override-by NAME.")
            raise BadInput(joined(" ", (refusal, advice))) from None
        except (BenchFault, Aborted) as cause:
            raise NoVerdict(str(cause)) from None
        finally:
            terminal.clear()
            if not bench.stopping:
                for number, handler in before.items():
                    signal.signal(number, handler)
