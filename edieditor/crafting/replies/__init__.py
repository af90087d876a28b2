"""The message that answers or cancels another."""
