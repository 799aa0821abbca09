"""Checks a request's arguments (sections 3.6 and 4)."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.http import QueryDict

from catalog.formats import xml

TOKEN = "resumptionToken"
_LIST = ({"metadataPrefix"}, {"from", "until", "set", TOKEN})
# Verb: (required, optional). A token stands alone.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {TOKEN}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
# The LexML Kit's own verb, answered only where the site has switched it on.
KIT_VERBS = VERBS | {"ListErrors": (set[str](), {"from", "until", "set", "identifier", TOKEN})}
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
SET_SPEC = re.compile(rf"{_WORD}(:{_WORD})*")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z)?")
_QUOTED = 100


class ProtocolError(Exception):
    def __init__(self, code: str, *messages: str) -> None:
        self.code, self.messages = code, messages


@dataclass(frozen=True)
class Request:
    verb: str
    arguments: dict[str, str]
    base_url: str
    # No change that this response cannot see will be stamped earlier.
    moment: datetime.datetime
    last_sequence: int


def read_bound(text: str, end_of_day: bool = False) -> datetime.datetime | None:
    """Parse `from` or `until`; None if it is malformed."""
    if not _DATE.fullmatch(text):
        return None
    time = "" if "T" in text else "T23:59:59Z" if end_of_day else "T00:00:00Z"
    try:
        return datetime.datetime.fromisoformat(text + time)
    except ValueError:
        return None


def read_arguments(query: QueryDict, kit: bool = False) -> tuple[str, dict[str, str]]:
    verbs = query.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in (KIT_VERBS if kit else VERBS):
        raise ProtocolError("badVerb", f"Give one verb, once: {', '.join(VERBS)}.")
    arguments = {name: values[0] for name, values in query.lists() if name != "verb"}
    faults = [f"{name[:_QUOTED]} is repeated." for name, values in query.lists() if len(values) > 1]
    faults += [*_misplaced(verbs[0], set(arguments)), *_malformed(arguments)]
    if faults:
        raise ProtocolError("badArgument", *faults)
    return verbs[0], arguments


def _misplaced(verb: str, names: set[str]) -> Iterator[str]:
    required, optional = KIT_VERBS[verb]
    for name in sorted(names - required - optional):
        yield f"{verb} does not take {name[:_QUOTED]}."
    if TOKEN in names & optional:
        if len(names) > 1:
            yield f"{TOKEN} must be the only argument besides the verb."
    else:
        yield from (f"{verb} needs {name}." for name in sorted(required - names))


def _malformed(arguments: dict[str, str]) -> Iterator[str]:
    tests = {
        "identifier": (lambda text: text.isprintable() and xml.is_uri(text), "a URI"),
        "metadataPrefix": (re.compile(_WORD).fullmatch, "a metadata prefix"),
        "set": (SET_SPEC.fullmatch, "a setSpec"),
        "from": (read_bound, "YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ"),
        "until": (read_bound, "YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ"),
        TOKEN: (bool, "a token"),
    }
    for name, (test, expected) in tests.items():
        if name in arguments and not (arguments[name] and test(arguments[name])):  # type: ignore[operator]
            yield f"{name} must be {expected}."
    start, end = arguments.get("from", ""), arguments.get("until", "")
    if read_bound(start) and read_bound(end):
        if len(start) != len(end):
            yield "from and until must have the same granularity."
        elif start > end:
            yield "from is later than until."
