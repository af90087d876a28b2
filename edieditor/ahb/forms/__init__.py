"""Forms of condition that the general reader in `sentences` does not cover, by subject."""
