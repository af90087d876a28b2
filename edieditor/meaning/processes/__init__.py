"""The business processes: their steps, who owes which answer, and by when."""
