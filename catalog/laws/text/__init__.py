"""A law's text, split into provisions: storing it, correcting it and showing it."""
