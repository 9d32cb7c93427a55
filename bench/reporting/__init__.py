"""How entries are put for programs and for people, whichever front shows them."""
