"""Checks that the addresses of Items still work."""
