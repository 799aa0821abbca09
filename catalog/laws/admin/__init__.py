"""The admin pages of laws, suggested relationships and dead links."""

from catalog.laws.admin import dead_links, law, suggestions

__all__ = ["dead_links", "law", "suggestions"]
