"""Speeds up the check of a long file. No short cut changes a result."""
