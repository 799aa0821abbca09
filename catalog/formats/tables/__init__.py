"""Spreadsheets: one reader and one writer for every kind of record."""
