"""What the window and the command line show of a file, as plain data."""
