"""The guides at hand, wherever they come from, and the choice among them."""
