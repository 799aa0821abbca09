"""`url`, the short way to write a record's list of addresses."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from msgspec.structs import replace
from rest_framework import serializers

from catalog.rest.fields import Text, Texts
from catalog.rest.serializers import Edit

# A struct with `url` and `format`.
Link = TypeVar("Link", bound=Any)


class AddressField(Text):
    """Read as the first address. Written as one, or as a list of them all."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        if isinstance(data, list):
            return Texts().run_validation(data)
        return super().run_validation(data)


def first_address(links: Sequence[Any]) -> str:
    return next((link.url for link in links if link.url), "")


def edited_links(
    edit: Edit, name: str, stored: Sequence[Link], read: Callable[[dict[str, Any]], Link]
) -> tuple[Link, ...]:
    """Return a record's addresses as an edit of `url`, or of the full list, leaves them.

    `name` is the field with the full list; `read` makes one entry from its values.
    """
    address, former = edit.value("url"), edit.shown.get("url")
    links = [*map(read, edit.changed[name])] if name in edit.changed else list(stored)
    if isinstance(address, list):
        known = {link.url: link for link in links}
        wanted = [known.get(url) or read({"url": url}) for url in dict.fromkeys(address)]
        others = [link for link in links if name in edit.changed and link not in wanted]
        return (*wanted, *others)
    if name in edit.omitted:
        links = [link for link in links if address and link.url == address][:1]
    if "url" not in edit.changed or (address and any(link.url == address for link in links)):
        return tuple(links)
    new = [read({"url": address})] if address else []
    position = next((n for n, link in enumerate(links) if former and link.url == former), None)
    if position is None:
        return (*new, *links)
    kept = links[position]
    moved = [replace(kept, url=link.url, format=link.format or kept.format) for link in new]
    return (*links[:position], *moved, *links[position + 1 :])
