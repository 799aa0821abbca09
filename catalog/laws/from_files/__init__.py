"""Laws made from their own files: reading what a file says it is, naming it and placing it."""
