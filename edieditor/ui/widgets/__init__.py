"""Small widgets and helpers that know nothing of an open document's panes."""
