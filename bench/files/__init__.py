"""Reads and checks what users write: files, options and names."""
