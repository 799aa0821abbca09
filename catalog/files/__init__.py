"""Stored files, their text and thumbnails, and who may download them."""
