def _(template: str, /, **values: object) -> str:
    """The English text of a message. Its template is the key in the translation catalogues."""
    return template.format(**values)
