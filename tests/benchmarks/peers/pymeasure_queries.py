"""Force readings through PyMeasure's bare serial adapter, with no instrument class over it."""

import sys
import time

from pymeasure.adapters import SerialAdapter

port, count = sys.argv[1], int(sys.argv[2])
adapter = SerialAdapter(
    port, baudrate=115200, timeout=1, write_termination="\r", read_termination="\r\n"
)


def read_force():
    adapter.write("?C")
    return float(adapter.read().split()[0])


read_force()
began_s = time.process_time()
for _query in range(count):
    assert read_force() == 123.45
print(time.process_time() - began_s)
