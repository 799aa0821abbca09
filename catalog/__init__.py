"""Acervo: a catalog of laws, comics and theses."""

from catalog import released_names

released_names.install()
