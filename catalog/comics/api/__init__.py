"""Comics and collectors over REST."""
