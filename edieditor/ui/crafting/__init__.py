"""The dialogs and actions that make messages for tests."""
