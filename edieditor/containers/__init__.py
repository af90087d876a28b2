"""Files that hold EDIFACT files: mails, archives, base64 and quoted text."""
