"""Theses and dissertations."""
