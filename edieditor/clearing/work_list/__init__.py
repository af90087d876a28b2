"""What a team needs to work through a folder: its index, the search, marks and mails."""
