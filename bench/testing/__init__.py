"""What a lab needs to test a driver or a procedure of its own."""
