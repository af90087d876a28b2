"""The guide manager and the guide browser."""
