"""A location's page."""
