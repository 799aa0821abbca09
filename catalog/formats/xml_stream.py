"""Takes records out of an XML file of any size, one at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path

from lxml import etree

from catalog.formats import xml
from catalog.formats.decoding import open_text

_CHUNK = 1 << 16


def stream_elements(path: Path, wanted: Callable[[xml.Element], bool]) -> Iterator[xml.Element]:
    """Yield the outermost wanted elements, each whole. `wanted` sees only the start tag.

    Raises InputError where the file stops being well formed.
    """
    current, inside = None, 0
    events = _events(path)
    for event, node in events:
        if event == "start":
            if current is None:
                current, inside = (node if wanted(node) else None), 0
            elif (inside := inside + 1) > xml.MOST_ELEMENTS:
                raise xml.too_large(current.sourceline)
        elif current is None or node is current:
            if node is current:
                if node.getparent() is None:
                    # A file that is one record is well formed as a whole, or not at all.
                    deque(events, maxlen=0)
                yield node
                current = None
            node.clear(keep_tail=True)
            while (parent := node.getparent()) is not None and node.getprevious() is not None:
                del parent[0]


def _events(path: Path) -> Iterator[tuple[str, xml.Element]]:
    with path.open("rb") as file:
        encoding = xml.declared_encoding(file.read(_CHUNK))
    parser = etree.XMLPullParser(events=("start", "end"), **xml.PARSER_OPTIONS)
    with open_text(path, encoding) as text:
        chunk = xml.without_declaration(text.read(_CHUNK).lstrip("\ufeff"))
        try:
            while chunk:
                parser.feed(chunk.encode())
                yield from parser.read_events()
                chunk = text.read(_CHUNK)
        except etree.XMLSyntaxError as failure:
            yield from parser.read_events()
            raise xml.malformed(failure) from None
        try:
            parser.close()
        except etree.XMLSyntaxError as failure:
            # The events left are the parser's own ends for the elements that were cut short.
            raise xml.malformed(failure) from None
        yield from parser.read_events()
