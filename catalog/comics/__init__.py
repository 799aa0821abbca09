"""Comics and their collectors."""
