"""Reads BDEW's code lists from Word, PDF or Excel."""
