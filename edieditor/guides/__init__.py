"""The guide model, the library of guides, and placing segments in a guide's tree."""
