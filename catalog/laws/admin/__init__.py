"""The admin pages of laws, suggested relationships and dead links."""

from catalog.laws.admin import changes, dead_links, law, suggestions

__all__ = ["changes", "dead_links", "law", "suggestions"]
