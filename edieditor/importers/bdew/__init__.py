"""BDEW's catalogue, and the download from it."""
