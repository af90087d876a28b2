"""Readers of Word, PDF and XML that know nothing of BDEW."""
