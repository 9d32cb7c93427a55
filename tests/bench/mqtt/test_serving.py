import pytest

from tests.servers import PATIENCE_S, python
from tests.stopping import stop
from tests.support import BELT

WITHOUT_THE_EXTRA = (
    "import sys; sys.modules['starlette'] = None; from bench.cli import main; main()"
)


@pytest.mark.long
@pytest.mark.parametrize(
    ("program", "words"),
    [(["-m", "bench"], "The panel is at"), (["-c", WITHOUT_THE_EXTRA], "with no panel")],
)
def test_serve_obeys_the_line_and_tells_it_of_a_shutdown(broker, line, tmp_path, program, words):
    file = broker.file_for("belt-1", remote_control=True)
    serve = ["serve", "--simulate", "--mqtt", file, "--port", 0]
    with python(tmp_path / "log", *program, *serve) as server:
        line.state()
        assert line.command("run", part=BELT, serial="17")["accepted"]
        stop(server.running)
        assert server.running.wait(PATIENCE_S) == 0
    assert words in server.output
    line.state(lambda state: not state["online"])
    assert [result["verdict"] for result in line.heard("result")] == ["aborted"]
