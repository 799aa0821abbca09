"""LexML providers and their publishers."""
