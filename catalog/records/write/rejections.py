"""The queue of input that failed its checks."""

import datetime
import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import msgspec
from django.db.models import QuerySet

from catalog.formats import xml
from catalog.formats.problems import Problem
from catalog.records.kinds import all_kinds, kind_named
from catalog.records.models import Collection, Rejection
from catalog.records.submissions import Origin, Outcome, Submission
from catalog.records.write.cleaning import digest, encode
from catalog.released_names import unpacks_into

# When the same input comes again, its entry keeps these and takes the rest anew.
_FIXED = ("id", "door", "identifier", "is_row", "fingerprint")
_REWRITTEN = [field.name for field in Rejection._meta.fields if field.name not in _FIXED]


@unpacks_into(3)
class Verdict(NamedTuple):
    """An outcome, with what the queue needs to know about it."""

    outcome: Outcome
    collection: Collection | None
    key: str
    # For a file's row: the id of the record that it is about, or 0 if it is new.
    target: int | None = None


class Kept(msgspec.Struct, omit_defaults=True):
    """Enough of a submission to make it again."""

    content: str = ""
    problems: list[Problem] = []
    source_key: str = ""
    # Whether the door chose the collection; otherwise the content is placed again.
    placed: bool = False
    given: frozenset[str] | None = None
    delete: bool = False
    about: str | None = None
    named_set: str | None = None
    hints: dict[str, str] | None = None
    assumed: frozenset[str] = frozenset()
    former_keys: tuple[str, ...] = ()
    values: dict[str, str] = {}
    # See `Verdict`.
    target: int | None = None


def _shared(source: Submission | Kept) -> dict[str, Any]:
    """Return the attributes that a submission and its `Kept` hold alike."""
    own = ("content", "placed", "values", "target")
    return {name: getattr(source, name) for name in Kept.__struct_fields__ if name not in own}


def _raw(submission: Submission) -> bytes:
    raw = submission.raw
    if isinstance(raw, dict):
        return json.dumps(raw, ensure_ascii=False).encode(errors="replace")
    return raw or (b"" if submission.content is None else encode(submission.content).encode())


def _redacted(rejection: Rejection) -> Rejection:
    """Remove what must never be stored. Input of unknown kind gets every kind's redaction."""
    for kind in [kind_named(rejection.kind)] if rejection.kind else all_kinds():
        text = rejection.text
        if (redacted := kind.redact(text)) != text:
            rejection.raw = redacted.encode(errors="replace")
        for name in ("label", "submission", "problems_json"):
            setattr(rejection, name, kind.redact(getattr(rejection, name)))
    return rejection


def fingerprint_of(submission: Submission) -> str:
    """Make a digest by which the same input is known when it comes again."""
    return digest(xml.without_forbidden(submission.identifier), _raw(submission))


def _subject(verdict: Verdict) -> str:
    """Make a digest of the record that the input is about; empty if that is unknown."""
    submission, owner = verdict.outcome.submission, verdict.collection
    if submission.identifier:
        return digest(submission.identifier, owner and owner.pk)
    name = submission.source_key or verdict.key
    return digest(owner.pk, submission.kind, name) if owner and name else ""


def update_queue(verdicts: Sequence[Verdict], origin: Origin, now: datetime.datetime) -> None:
    """Queue what was rejected, and close earlier rejections that have now been put right."""
    accepted = [v for v in verdicts if v.outcome.result not in ("rejected", "skipped")]
    waiting = Rejection.objects.filter(state=Rejection.State.OPEN).exclude(run=origin.run)
    if accepted and waiting.exists():
        _close(accepted, waiting, origin)
    rejected = [v for v in verdicts if v.outcome.result == "rejected"]
    if rejected and origin.keep_rejections:
        _queue([_redacted(_rejection(verdict, origin, now)) for verdict in rejected])


def _close(accepted: list[Verdict], waiting: QuerySet[Rejection], origin: Origin) -> None:
    owners = {fingerprint_of(v.outcome.submission): v.collection for v in accepted}
    found = waiting.filter(fingerprint__in=owners).values_list("pk", "fingerprint", "collection")
    closed = [
        pk
        for pk, fingerprint, collection in found
        if collection in (None, getattr(owners[fingerprint], "pk", None))
    ]
    # An edit here says nothing of an update that a file or a source sent and is still waiting.
    if origin.keep_rejections:
        subjects = {_subject(verdict) for verdict in accepted} - {""}
        closed += waiting.filter(subject__in=subjects).values_list("pk", flat=True)
    Rejection.objects.filter(pk__in=closed).update(state=Rejection.State.MENDED)


def _rejection(verdict: Verdict, origin: Origin, now: datetime.datetime) -> Rejection:
    submission = verdict.outcome.submission
    content = submission.content
    kept = Kept(
        content="" if content is None else encode(content),
        placed=submission.collection is not None,
        values={name: xml.without_forbidden(text) for name, text in submission.values.items()},
        target=verdict.target,
        **_shared(submission),
    )
    return Rejection(
        received=now,
        door=origin.door,
        run=origin.run,
        file=xml.without_forbidden(submission.file),
        row=submission.row,
        kind=submission.kind,
        collection=verdict.collection,
        identifier=xml.without_forbidden(submission.identifier),
        label="" if content is None else kind_named(submission.kind).title(content)[:500],
        raw=_raw(submission),
        is_row=isinstance(submission.raw, dict),
        submission=encode(kept),
        problems_json=encode(verdict.outcome.problems),
        fingerprint=fingerprint_of(submission),
        subject=_subject(verdict),
    )


def _queue(rejections: list[Rejection]) -> None:
    """Store rejections. The same input is one entry, however often and in whichever row."""
    found = Rejection.objects.filter(fingerprint__in={each.fingerprint for each in rejections})
    earlier: dict[str, list[Rejection]] = defaultdict(list)
    for entry in found.only("state", "fingerprint", "row", "run", "collection").order_by("pk"):
        earlier[entry.fingerprint].append(entry)
    new, again = [], []
    for each in rejections:
        same = [
            entry
            for entry in earlier[each.fingerprint]
            if entry.collection_id in (each.collection_id, None)
            and (entry.row == each.row or entry.run != each.run)
        ]
        if not same:
            new.append(each)
            continue
        known = min(same, key=lambda e: (e.state == Rejection.State.MENDED, e.row != each.row))
        earlier[each.fingerprint].remove(known)
        each.pk = known.pk
        if known.state == Rejection.State.DISMISSED:
            each.state = known.state
        again.append(each)
    Rejection.objects.bulk_create(new)
    Rejection.objects.bulk_create(
        again, update_conflicts=True, unique_fields=["id"], update_fields=_REWRITTEN
    )


def kept_of(rejection: Rejection) -> Kept:
    """Decode what a rejection kept of its submission."""
    return msgspec.json.decode(rejection.submission, type=Kept)


def submission_of(rejection: Rejection) -> Submission:
    """Make a rejection's submission again."""
    kept = kept_of(rejection)
    return Submission(
        kind=rejection.kind,
        content=kind_named(rejection.kind).decode(kept.content) if kept.content else None,
        identifier=rejection.identifier,
        collection=rejection.collection if kept.placed else None,
        values=kept.values,
        file=rejection.file,
        row=rejection.row,
        raw=rejection.cells if rejection.is_row else bytes(rejection.raw),
        **_shared(kept),
    )
