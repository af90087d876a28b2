"""The master data of a UTILMD transaction: its groups, their periods and the objects they describe.

All is found by tags and qualifiers, so it needs no guide. The source is the MIG UTILMD Strom S2.1
with its remarks, and the structure tables of S2.2 and of Gas G1.1.
"""
