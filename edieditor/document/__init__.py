"""An open file: edits, history, re-checking what changed, saving."""
