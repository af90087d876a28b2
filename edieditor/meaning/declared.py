"""Moved to `guides.families`."""

from edieditor.guides.families import ANSWERS, LOCATION, Selector

__all__ = ["ANSWERS", "LOCATION", "Selector"]
