"""Reads the MIGs and AHBs that the mako project has extracted, from its package `makotest`."""
