"""Comics as PAPuQ describes them, and the files that collectors and libraries keep."""
