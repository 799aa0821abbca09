"""The one path by which records change: match, merge, check, then store or reject."""
