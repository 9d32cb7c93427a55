"""A lab's own parts, from the keys of their part files."""

from acceptance.drawings.drawing import Drawing, is_drawing_designation

__all__ = ["Drawing", "is_drawing_designation"]
