"""What an invoice and the files around it say. The steps are in `steps`."""
