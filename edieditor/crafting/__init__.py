"""New messages, replies, test copies, anonymising, mutants and templates."""
