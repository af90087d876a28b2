"""BDEW's Word, PDF and XML documents to guides, and their download."""
