"""Harvests other providers."""
