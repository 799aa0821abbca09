"""What the REST resources of every kind have in common."""
