"""Laws and their relationships over REST."""
