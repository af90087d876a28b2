"""Files joined into business cases, with their state and their deadline."""
