"""Which type of message answers which."""

# What follows each type, and the qualifiers by which it refers to the document and to a position.
FOLLOWERS = {
    "REQOTE": ("QUOTES", "AAV", ""),
    "QUOTES": ("ORDERS", "AAG", "Z03"),
    "ORDERS": ("ORDRSP", "ON", "Z06"),
}
