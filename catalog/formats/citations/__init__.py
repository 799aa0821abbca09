"""Citations of Brazilian law as lawyers write them, read into URNs."""
