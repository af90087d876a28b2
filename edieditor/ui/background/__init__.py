"""Ways to do long work while the window stays alive."""
