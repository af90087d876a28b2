"""Sizes past which the program refuses or cuts short. `docs/limits.md` explains them."""

FILE_BYTES = 1_000_000_000
SEGMENT_CHARACTERS = 1_000_000
FINDINGS = 10_000
