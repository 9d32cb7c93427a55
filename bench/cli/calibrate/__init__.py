"""One module for each command of `qcbench calibrate`."""
