"""Walks a request through the steps of its decision tree that the files at hand can answer."""
