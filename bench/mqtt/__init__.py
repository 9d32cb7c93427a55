"""A station's voice and ears on the plant's broker."""
