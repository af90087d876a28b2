"""Rejections, read and written; finding originals; comparing; reports."""
