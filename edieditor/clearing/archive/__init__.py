"""The transactions of many files, looked up through the index without reading them all."""
