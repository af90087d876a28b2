"""The pane that says what a file, a message or a transaction means."""
