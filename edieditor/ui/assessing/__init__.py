"""Our check of a request against the files at hand: the evidence, and the open steps."""
