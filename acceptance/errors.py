class BadInput(ValueError):
    """Something a user gave cannot be used. The message names the cause and the fix."""
