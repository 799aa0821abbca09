"""Collections, records, their history, and the one path by which they change."""
