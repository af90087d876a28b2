"""Fuzz targets. `python -m fuzz TARGET SECONDS` runs one."""
