"""Acervo: a catalog of laws, comics and theses."""
