"""What single values mean: dates, times and identifiers."""
