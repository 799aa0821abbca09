"""Makes a tree of a response that is not well formed, losing no more than the records at fault."""

import re
from html.entities import html5
from typing import NamedTuple

from lxml import etree

from catalog.formats import xml
from catalog.formats.decoding import decode, detect_unicode
from catalog.formats.problems import InputError, Problem, warning

_PREFIX = r"(?:[\w.-]{1,40}:)?"
_OPENING = re.compile(rf"<({_PREFIX}OAI-PMH)(?:\s[^<>]*)?>")
_RECORD = re.compile(rf"<{_PREFIX}record(?:\s[^<>]*)?>(?=\s*<{_PREFIX}header[\s>])")
_RECORD_END = re.compile(rf"</{_PREFIX}record\s*>")
# Where a record must begin even if its own start tag is damaged.
_BEFORE_RECORD = re.compile(
    rf"<{_PREFIX}(?:ListRecords|GetRecord)(?:\s[^<>]*)?>\s*"
    rf"|</{_PREFIX}(?:metadata|about|header)>\s*</{_PREFIX}record>\s*"
)
_AFTER_RECORDS = re.compile(rf"<{_PREFIX}resumptionToken[\s/>]|</{_PREFIX}(List|Get)Records?\s*>")
_IDENTIFIER = re.compile(rf"<{_PREFIX}identifier\s*>([^<]*)<")
_DECLARATION = re.compile(r"\ufeff?<\?xml\s[^<>]*\?>")
_REFERENCE = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|</(?:\w+:)?record>|\Z)|&(?:(#[0-9]{1,8}|#x[0-9a-fA-F]{1,8}|\w+);)?",
    re.DOTALL,
)
_SECURE_NAMESPACE = re.compile(
    r"""(xmlns(?::[\w.-]+)?\s*=\s*["']http)s(://www\.openarchives\.org/)"""
)


class Damaged(NamedTuple):
    identifier: str
    text: str
    problem: Problem


class Repaired(NamedTuple):
    root: xml.Element
    # Those that had to be parsed apart from the root.
    records: list[xml.Element | Damaged]
    problems: list[Problem]


def _parsed(data: bytes) -> xml.Element:
    return etree.fromstring(data, etree.XMLParser(**xml.PARSER_OPTIONS))


def parse_response(data: bytes) -> Repaired:
    """Parse a response, repairing it if needed.

    Raises InputError if it is no OAI-PMH response, or not a whole one.
    """
    encoding = xml.declared_encoding(data)
    if not encoding:
        try:
            root = _parsed(data)
        except etree.XMLSyntaxError:
            pass
        else:
            plain = not (root.getroottree().docinfo.doctype or "{https:" in str(root.tag))
            if plain and xml.local_name(root) == "OAI-PMH":
                return Repaired(root, [], [])
    text = decode(data, encoding or detect_unicode(data[:400]) or "utf-8")
    opening, inside, closing = _envelope(text)
    problem = warning(
        "response-repaired",
        "",
        "A response was not clean UTF-8 XML (stray bytes, control characters, entities or text "
        "around it) and was repaired.",
    )
    try:
        return Repaired(_parsed(f"{opening}{inside}{closing}".encode()), [], [problem])
    except etree.XMLSyntaxError:
        return Repaired(*_record_by_record(opening, inside, closing), [problem])


def _envelope(text: str) -> tuple[str, str, str]:
    """Cut out the root element as its start tag, content and end tag.

    Any DOCTYPE is left behind, so no entity has a definition.
    """
    text = _SECURE_NAMESPACE.sub(r"\1\2", xml.without_forbidden(text))
    opening = _OPENING.search(text)
    if not opening and ("OAI-PMH xmlns" in text or not _DECLARATION.sub("", text).strip()):
        raise cut_short()
    if not opening:
        raise InputError(
            "not-oai",
            "The answer is not OAI-PMH. It begins: “{start}”. Check the address.",
            start=" ".join(text[:200].split()),
        )
    end = text.rfind(f"</{opening[1]}")
    if end < opening.end():
        raise cut_short()
    inside = _REFERENCE.sub(_reference, _DECLARATION.sub("", text[opening.end() : end]))
    # Providers that paste stored XML into a page often forget this declaration.
    declared = "" if "xmlns:xsi" in opening[0] else f' xmlns:xsi="{xml.XSI}"'
    return f"{opening[0][:-1]}{declared}>", inside, f"</{opening[1]}>"


def _reference(found: re.Match[str]) -> str:
    name = found[1]
    if found[0].startswith("<") or name in ("amp", "lt", "gt", "quot", "apos"):
        return found[0]
    if name and name.startswith("#"):
        code = int(name[2:], 16) if name[1] == "x" else int(name[1:])
        character = chr(code) if code <= 0x10FFFF else "\0"
        return xml.without_forbidden(character) if xml.FORBIDDEN.match(character) else found[0]
    if known := html5.get(f"{name};"):
        return "".join(f"&#{ord(character)};" for character in known)
    return f"&amp;{found[0][1:]}"


def _record_by_record(
    opening: str, inside: str, closing: str
) -> tuple[xml.Element, list[xml.Element | Damaged]]:
    starts = [found.start() for found in _RECORD.finditer(inside)]
    after = _AFTER_RECORDS.search(inside, starts[-1]) if starts else None
    if not after:
        raise cut_short()
    starts = sorted(
        {*starts, *(found.end() for found in _BEFORE_RECORD.finditer(inside, 0, after.start()))}
        - {after.start()}
    )
    pieces = [inside[a:b] for a, b in zip(starts, [*starts[1:], after.start()], strict=True)]
    if not (_RECORD_END.search(pieces[-1]) or "resumptionToken" in after[0]):
        # Closing tags written after a failure in mid-record: the token is lost.
        raise cut_short()
    try:
        root = _parsed(f"{opening}{inside[: starts[0]]}{inside[after.start() :]}{closing}".encode())
    except etree.XMLSyntaxError:
        raise cut_short() from None
    records = (_one_record(opening, piece, closing) for piece in pieces)
    return root, [each for each in records if each is not None]


def _one_record(opening: str, text: str, closing: str) -> xml.Element | Damaged | None:
    """Parse one record by itself; None for mere text or a comment between records."""
    try:
        return next(_parsed(f"{opening}{text}{closing}".encode()).iterchildren("{*}record"), None)
    except etree.XMLSyntaxError as failure:
        named = _IDENTIFIER.search(text)
        try:
            identifier = (_parsed(f"<i>{named[1]}</i>".encode()).text or "") if named else ""
        except etree.XMLSyntaxError:
            identifier = ""
        return Damaged(identifier.strip(), text, xml.malformed(failure).problem)


def cut_short() -> InputError:
    return InputError(
        "response-incomplete", "The answer was cut short, or is damaged outside its records."
    )
