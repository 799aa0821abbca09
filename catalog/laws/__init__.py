"""Laws and other documents named by a LexML URN."""
