"""The search index, and the one query object behind pages, REST and SRU."""
