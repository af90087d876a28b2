"""The window. The only package that imports PySide6."""

import builtins

from edieditor import garbage

with garbage.loading_modules():
    import PySide6.QtCore  # noqa: F401

# PySide6 reads the source of every module that is imported, for a feature that we do not use.
# That makes the start a quarter longer, so Python gets its own import function back.
builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
