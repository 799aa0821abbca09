"""Importing a file again: which record each row is about, and what of it may change."""
