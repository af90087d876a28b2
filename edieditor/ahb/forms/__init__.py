"""The wordings of conditions, and what decides each. Every module here is found by itself."""
