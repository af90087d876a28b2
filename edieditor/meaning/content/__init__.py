"""All that a message says, as facts made from its guide's own groups and names."""
