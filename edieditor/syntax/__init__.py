"""Bytes to segments and back. Knows no meaning."""
