"""Typed links between documents."""
