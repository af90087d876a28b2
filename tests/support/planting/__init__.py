"""Plants faults from the second reading of the AHBs.

Nothing here uses our AHBs or the code that checks them. Only the MIG is ours: the reading does
not say how groups nest, or where in a segment a data element stands.
"""
