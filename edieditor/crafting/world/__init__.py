"""The made-up world that new messages speak of, and the values that a user puts in its place."""
