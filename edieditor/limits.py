"""Sizes past which the program refuses or cuts short. `docs/limits.md` explains them."""

FILE_BYTES = 1_000_000_000
SEGMENT_CHARACTERS = 1_000_000
GUIDE_BYTES = 50_000_000
UNPACKED_GUIDE_BYTES = 500_000_000
EXPRESSION_DEPTH = 50
FINDINGS = 10_000
