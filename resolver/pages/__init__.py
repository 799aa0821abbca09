"""Home, search and record pages."""
