"""The rules on single values. Every module here is found and applied by itself."""
