"""The one exception that users see."""


class EdiEditorError(Exception):
    """Something could not be done. The text is one sentence for the user and names the cause."""
