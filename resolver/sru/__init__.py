"""SRU 1.1 and 1.2, shaped as the LexML portal's."""
