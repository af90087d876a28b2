"""The views of one open document, and the presenter that they share."""
