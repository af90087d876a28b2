"""CSV and Excel tables, in and out."""
