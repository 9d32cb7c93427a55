"""One module for each calculation of `qcbench design`."""
