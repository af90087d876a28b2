"""Folders, rejections, comparisons and reports in the window."""
