"""One kind of check per file, with its explanation, its message and its fix."""
