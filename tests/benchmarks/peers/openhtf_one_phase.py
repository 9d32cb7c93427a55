"""The least that OpenHTF can be asked to do."""

import openhtf


@openhtf.measures(openhtf.Measurement("length").in_range(2490, 2520))
def measure(test):
    test.measurements.length = 2502.5


assert openhtf.Test(measure).execute(test_start=lambda: "1")
