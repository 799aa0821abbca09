"""Bulk writes, locks, prepared queries and dry runs, on SQLite and PostgreSQL."""
