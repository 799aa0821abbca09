"""Reads an XML record by local names, and keeps whatever no one asked for."""

from lxml import etree

from catalog.formats import xml
from catalog.formats.text import collapse
from catalog.theses.formats.record import Subject, Text
from catalog.theses.formats.texts import short_code
from catalog.theses.formats.values import Values


def _language(node: xml.Element) -> str:
    return short_code(attribute(node, "idioma") or attribute(node, "lang"))


def attribute(node: xml.Element, name: str) -> str:
    """Read an attribute by its lower-case local name."""
    found = (v for k, v in node.items() if k.rpartition("}")[2].lower() == name)
    return collapse(next(found, ""))


def text_of(node: xml.Element) -> str:
    return etree.tostring(node, method="text", encoding="unicode", with_tail=False).strip()


class Branch:
    """An element, perhaps absent, whose children are found in any namespace or letter case."""

    def __init__(self, node: xml.Element | None) -> None:
        self.node = node
        self._waiting: dict[str, list[xml.Element]] = {}
        self._entered: list[Branch] = []
        for child in () if node is None else node:
            if name := xml.local_name(child):
                self._waiting.setdefault(name.lower(), []).append(child)

    def take(self, name: str) -> list[xml.Element]:
        """Return the filled children with this name, and mark them as read."""
        return [node for node in self._waiting.pop(name.lower(), []) if text_of(node)]

    def value(self, name: str) -> str:
        """Read the first child with this name. Any others stay unread."""
        found = self.take(name)
        self._waiting[name.lower()] = found[1:]
        return collapse(text_of(found[0])) if found else ""

    def values(self, name: str) -> list[str]:
        return [collapse(text_of(node)) for node in self.take(name)]

    def lines(self, name: str) -> tuple[Text, ...]:
        return tuple(Text(collapse(t.value), t.language) for t in self.texts(name))

    def texts(self, name: str) -> tuple[Text, ...]:
        return tuple(Text(text_of(node), _language(node)) for node in self.take(name))

    def subjects(self, name: str, scheme: str) -> tuple[Subject, ...]:
        return tuple(
            Subject(collapse(text_of(node)), _language(node), attribute(node, scheme))
            for node in self.take(name)
        )

    def branches(self, name: str) -> list["Branch"]:
        found = [Branch(node) for node in self.take(name)]
        self._entered += found
        return found

    def branch(self, name: str) -> "Branch":
        return next(iter(self.branches(name)), Branch(None))

    def own_text(self) -> str:
        """Read the text written straight into an element that should have parts."""
        return "" if self.node is None else collapse(self.node.text or "")

    def keep_rest(self, values: Values, path: str = "") -> None:
        """Keep all the unread elements as extras, named by their paths."""
        for node in (node for waiting in self._waiting.values() for node in waiting):
            if len(node):
                Branch(node).keep_rest(values, f"{path}{xml.local_name(node)}/")
            else:
                values.keep(path + xml.local_name(node), text_of(node))
        for entered in self._entered:
            assert entered.node is not None
            entered.keep_rest(values, f"{path}{xml.local_name(entered.node)}/")
