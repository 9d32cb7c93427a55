"""Parts through three phases and five limits, each part to a JSON file that is not synced."""

import json
import sys
import time
from pathlib import Path

import openhtf
from openhtf.output.callbacks.json_factory import OutputToJSON
from openhtf.util import console_output


def phase(*names):
    @openhtf.measures(*(openhtf.Measurement(name).in_range(9, 11) for name in names))
    def take(test):
        for name in names:
            test.measurements[name] = 10.25

    return take


def test_parts(serials):
    for serial in serials:
        assert test.execute(test_start=lambda serial=serial: str(serial))


folder, count = Path(sys.argv[1]), int(sys.argv[2])
del sys.argv[1:]  # OpenHTF reads them too.
test = openhtf.Test(phase("a", "b"), phase("c", "d"), phase("e"))
test.add_output_callbacks(OutputToJSON(str(folder / "{dut_id}.json")))
console_output.CLI_QUIET = True
test_parts(range(count, count + 10))
began = time.perf_counter(), time.process_time()
test_parts(range(count))
spent = time.perf_counter() - began[0], time.process_time() - began[1]
assert len(list(folder.glob("*.json"))) == count + 10
print(json.dumps(spent))
