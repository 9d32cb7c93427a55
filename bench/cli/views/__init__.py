"""What the commands show, on the screen and as JSON."""
