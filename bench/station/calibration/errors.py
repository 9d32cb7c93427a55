from acceptance import BadInput


class OutOfCalibration(BadInput):
    """A calibration forbids the job. Each front says how a named person may override that."""
