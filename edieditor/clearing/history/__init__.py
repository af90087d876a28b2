"""A location over time: who supplied and metered it, its master data, invoices and cases."""
