"""Reads an amending act into the changes that it makes to other acts."""
