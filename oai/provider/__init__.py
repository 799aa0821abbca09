"""Answers harvesters."""
