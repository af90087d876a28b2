"""The tabs, and the editor that puts the panes of one document together."""
