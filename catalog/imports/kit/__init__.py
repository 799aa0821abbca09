"""Follows the database of a LexML Kit, which agencies fill with their own SQL."""
