"""What a provider answered. Elements are matched by local name, whatever their namespace."""

import datetime
from dataclasses import dataclass

from catalog.formats import xml
from catalog.formats.problems import InputError, Problem, error
from oai.harvester.repairs import Damaged, parse_response

EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.UTC)


def _child(node: xml.Element, name: str) -> xml.Element | None:
    """Return the first child with a local name, several times faster than `find`."""
    return next(node.iterchildren(f"{{*}}{name}"), None)


def _texts(node: xml.Element, name: str) -> list[str]:
    return [(each.text or "").strip() for each in node.iterchildren(f"{{*}}{name}")]


@dataclass(slots=True)
class Entry:
    """A record of a list, or just its header."""

    identifier: str
    datestamp: str = ""
    deleted: bool = False
    sets: tuple[str, ...] = ()
    node: xml.Element | None = None
    # Why it cannot be read, and what came instead.
    problem: Problem | None = None
    raw: bytes = b""

    @property
    def metadata(self) -> xml.Element | None:
        wrapper = None if self.node is None else _child(self.node, "metadata")
        return None if wrapper is None else _child(wrapper, "*")

    def is_in(self, spec: str) -> bool:
        return any(f"{each}:".startswith(f"{spec}:") for each in self.sets)


@dataclass
class Answer:
    """One parsed response of a provider."""

    # The responseDate, unless the server's own HTTP date is earlier.
    moment: datetime.datetime
    # The element named after the verb; absent in an error and in the Kit's empty last page.
    body: xml.Element | None
    # Message by code.
    errors: dict[str, str]
    entries: list[Entry]
    token: str
    size: int
    cursor: int
    problems: list[Problem]

    @property
    def verb(self) -> str:
        return "" if self.body is None else xml.local_name(self.body)

    def refusal(self) -> InputError:
        code, message = next(iter(self.errors.items()))
        return InputError(
            "provider-error",
            "The provider answered with the error {code}: “{message}”.",
            code=code,
            message=message,
        )


def read_moment(text: str) -> datetime.datetime | None:
    """Parse a datestamp as UTC, also with fractions of a second, an offset or no zone."""
    try:
        moment = datetime.datetime.fromisoformat(text)
        moment = moment if moment.tzinfo else moment.replace(tzinfo=datetime.UTC)
        return moment.astimezone(datetime.UTC).replace(microsecond=0)
    except (ValueError, OverflowError):
        return None


def read_answer(data: bytes, sent: datetime.datetime) -> Answer:
    """Parse a response. `sent` is the server's HTTP date, or else the time of the request."""
    root, apart, problems = parse_response(data)
    envelope = ("responseDate", "request", "error", "")
    body = next((node for node in root if xml.local_name(node) not in envelope), None)
    inside = [] if body is None else body.xpath("*[local-name()='record' or local-name()='header']")
    token = None if body is None else body.find("{*}resumptionToken")
    stated = read_moment(xml.child_text(root, "responseDate"))
    return Answer(
        moment=max(EPOCH, min(stated or sent, sent)),
        body=body,
        errors={
            node.get("code", "?"): (node.text or "").strip() for node in xml.children(root, "error")
        },
        entries=[_entry(each) for each in (*inside, *apart)],
        token="" if token is None else (token.text or "").strip(),
        size=_number(token, "completeListSize"),
        cursor=_number(token, "cursor"),
        problems=problems,
    )


def _number(token: xml.Element | None, name: str) -> int:
    text = "" if token is None else token.get(name, "").strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0


def _entry(node: xml.Element | Damaged) -> Entry:
    if isinstance(node, Damaged):
        return Entry(node.identifier, problem=node.problem, raw=node.text.encode())
    header = node if xml.local_name(node) == "header" else _child(node, "header")
    if header is None or not (identifier := "".join(_texts(header, "identifier")[:1])):
        problem = error("identifier-missing", "identifier", "The record has no OAI identifier.")
        return Entry("", problem=problem, raw=xml.serialize(node))
    return Entry(
        identifier,
        "".join(_texts(header, "datestamp")[:1]),
        header.get("status", "").strip().lower() == "deleted",
        tuple(_texts(header, "setSpec")),
        node,
    )
