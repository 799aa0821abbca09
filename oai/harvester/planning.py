"""Chooses which lists to ask a source for: one for each kind, in the richest shared format."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from catalog.formats import xml
from catalog.formats.problems import InputError
from catalog.records.kinds import OAI_DC, Format, Kind, all_kinds, kind_named, kind_reading
from oai.harvester.answers import Answer
from oai.harvester.listing import LONG_AGO
from oai.harvester.transport import Client

# Libraries offer these for anything, so they do not show what kind the records are.
_GENERAL = (OAI_DC.namespace, "http://www.loc.gov/MARC21/slim")
# DSpace writes every item, thesis or not, in ETD-MS under this prefix.
_GENERAL_PREFIXES = ("etdms",)
_OUTAGES = ("unreachable", "too-slow", "throttled")


class Choice(NamedTuple):
    prefix: str
    set_spec: str
    kind: str


class Plan(NamedTuple):
    choices: list[Choice]
    is_minimal: bool = False
    # Another Acervo: it has a set for each kind, and its datestamps need no margin.
    is_peer: bool = False


def _optional(client: Client, verb: str, **arguments: str) -> Answer | None:
    """Send a request that the provider may fail, as SAPL does all verbs but two; None if so."""
    try:
        return client.ask(verb, arguments, attempts=2)
    except InputError as failure:
        if failure.problem.code in _OUTAGES:
            raise
        return None


def _listed(answer: Answer | None, name: str) -> list[xml.Element]:
    return [] if answer is None or answer.body is None else xml.children(answer.body, name)


def _bare(namespace: str) -> str:
    return namespace.rpartition("://")[2].rstrip("/").lower()


def _prefix_for(form: Format, offered: dict[str, str]) -> str:
    """Find the provider's prefix for a format: one's `marcxml` is another's `marc21`."""
    if form.prefix in offered:
        return form.prefix
    same = (prefix for prefix, namespace in offered.items() if namespace == _bare(form.namespace))
    return next(same, "")


def _fallback() -> Kind[Any]:
    return next(kind for kind in all_kinds() if kind.files.is_fallback)


def _candidates(marked: str) -> Iterator[tuple[Kind[Any], Format]]:
    """Yield the kinds and formats that could be asked for, richest first."""
    if marked:
        yield from ((kind_named(marked), form) for form in kind_named(marked).formats)
        return
    for kind in all_kinds():
        yield from ((kind, form) for form in kind.formats if form.namespace not in _GENERAL)
    yield _fallback(), OAI_DC


def _owner(prefix: str, offered: dict[str, str]) -> str:
    offered = {prefix: offered.get(prefix, "")}
    kinds = [_fallback(), *all_kinds()]
    return next((k.name for k in kinds for f in k.formats if _prefix_for(f, offered)), "")


def make_plan(client: Client, marked: str, prefix: str, set_spec: str) -> Plan:
    """Choose the lists to harvest. `marked` is the kind that the operator chose, if any."""
    offered = {
        xml.child_text(node, "metadataPrefix"): _bare(xml.child_text(node, "metadataNamespace"))
        for node in _listed(_optional(client, "ListMetadataFormats"), "metadataFormat")
    }
    is_peer = _is_peer(client, offered)
    if prefix:
        choices = [Choice(prefix, set_spec, marked or _owner(prefix, offered))]
    elif offered:
        choices = _richest(client, offered, marked, set_spec, is_peer)
    else:
        choices = _tried(client, marked, set_spec)
    if not choices:
        raise InputError(
            "format-unshared",
            "The provider gave records in none of these formats: {ours}. If it has one under "
            "another name, give that prefix (--prefix).",
            ours=", ".join(form.prefix for _, form in _candidates(marked)),
        )
    return Plan(choices, not offered, is_peer)


def _is_peer(client: Client, offered: dict[str, str]) -> bool:
    if len(offered) < 2 or not all(kind.formats[0].prefix in offered for kind in all_kinds()):
        return False
    sets = {
        xml.child_text(node, "setSpec") for node in _listed(_optional(client, "ListSets"), "set")
    }
    return all(kind.name in sets for kind in all_kinds())


def _richest(
    client: Client, offered: dict[str, str], marked: str, set_spec: str, is_peer: bool
) -> list[Choice]:
    found: dict[str, Choice] = {}
    for kind, form in _candidates(marked):
        prefix = _prefix_for(form, offered)
        if prefix and (marked or prefix not in _GENERAL_PREFIXES):
            found.setdefault(kind.name, Choice(prefix, set_spec, kind.name))
    if is_peer and not set_spec:
        return [choice._replace(set_spec=choice.kind) for choice in found.values()]
    if is_peer and (named := found.get(set_spec.partition(":")[0])):
        return [named]
    plain = found.pop(_fallback().name, None) if len(found) > 1 else None
    # Software often announces a format that none of its records is in.
    if plain and all(_is_empty(client, c) for c in found.values()) and not _is_empty(client, plain):
        return [plain]
    return list(found.values())


def _is_empty(client: Client, choice: Choice) -> bool:
    answer = _optional(client, "ListIdentifiers", metadataPrefix=choice.prefix, set=choice.set_spec)
    return bool(answer and answer.errors.keys() & {"noRecordsMatch", "cannotDisseminateFormat"})


def _tried(client: Client, marked: str, set_spec: str) -> list[Choice]:
    """Find a format by trying each, for a provider that lists none.

    The first that brings records wins; failing that, the first that gives an empty list.
    """
    empty = []
    for kind, form in _candidates(marked):
        arguments = {"metadataPrefix": form.prefix, "from": LONG_AGO, "set": set_spec}
        answer = _optional(client, "ListRecords", **arguments)
        if answer is None or answer.errors.keys() - {"noRecordsMatch"}:
            continue
        choice = Choice(form.prefix, set_spec, kind.name)
        documents = (entry.metadata for entry in answer.entries)
        first = next((each for each in documents if each is not None), None)
        if first is None:
            empty.append(choice)
        elif kind_reading(first, marked) is kind:
            return [choice]
    return empty[:1]
