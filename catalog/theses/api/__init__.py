"""Theses over REST."""
