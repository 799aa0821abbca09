"""Applies changes to an act, to give its text on any day."""
