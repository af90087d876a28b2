"""The answers to the questions of E_0406, E_0210 and E_0459 (EBD 4.3)."""
