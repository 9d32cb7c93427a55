"""What many values say of a process, and of the gauge that measured them."""
