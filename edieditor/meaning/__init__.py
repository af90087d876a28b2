"""What a message means to a clerk: its transactions, their outcome, and their overview."""
