"""What is done to every submission, of any kind, before its kind's rules see it."""

import hashlib
import re
from typing import Any

import msgspec

from catalog.formats import xml
from catalog.formats.problems import error, warning
from catalog.records.kinds import kind_named
from catalog.records.models.record import LONGEST_IDENTIFIER, LONGEST_KEY
from catalog.records.submissions import Submission

LARGEST_RECORD = 2_000_000
# How JSON spells the characters that XML forbids. A false alarm only costs time.
_SUSPECT = re.compile(rb"\\u00|\\[bf]|\xef\xbf[\xbe\xbf]")


def encode(content: Any) -> str:
    return msgspec.json.encode(content).decode()


def digest(*parts: object) -> str:
    return hashlib.blake2b(ascii(parts).encode(), digest_size=16).hexdigest()


def short_key(key: str) -> str:
    """Return a key that fits its column: the key itself, or its digest."""
    return key if len(key) <= LONGEST_KEY and key.isprintable() else digest(key)


def clean(submission: Submission) -> None:
    """Check a submission's identifier and size, and remove characters that XML forbids."""
    submission.source_key = short_key(submission.source_key)
    _check_identifier(submission)
    if submission.content is None:
        return
    if (fields := kind_named(submission.kind).fields).added:
        submission.content = fields.with_values(submission.content, {})
    try:
        encoded = msgspec.json.encode(submission.content)
    except UnicodeEncodeError:
        encoded = rb"\u00"
    if _SUSPECT.search(encoded):
        _remove_forbidden(submission)
    if len(encoded) > LARGEST_RECORD:
        submission.problems.append(
            error(
                "record-too-large",
                "",
                "The record has {size} bytes and the limit is {limit}. Shorten its longest text.",
                kit_error=1,
                size=len(encoded),
                limit=LARGEST_RECORD,
            )
        )


def is_usable_identifier(identifier: str) -> bool:
    return (
        len(identifier) <= LONGEST_IDENTIFIER
        and " " not in identifier
        and identifier.isprintable()
        and xml.is_uri(identifier)
    )


def _check_identifier(submission: Submission) -> None:
    if submission.identifier and not is_usable_identifier(submission.identifier):
        problem = error(
            "identifier-invalid",
            "identifier",
            "The identifier “{identifier}” must be a URI of at most {longest} characters, "
            "with no spaces. Correct it at the source.",
            kit_error=1,
            identifier=submission.identifier,
            longest=LONGEST_IDENTIFIER,
        )
        if problem not in submission.problems:
            submission.problems.append(problem)


def _remove_forbidden(submission: Submission) -> None:
    content = submission.content
    for name in content.__struct_fields__:
        before = getattr(content, name)
        after = _without_forbidden(before)
        if after != before:
            content = msgspec.structs.replace(content, **{name: after})
            submission.problems.append(
                warning(
                    "control-characters",
                    name,
                    "Control characters, which XML cannot carry, were removed.",
                )
            )
    submission.content = content


def _without_forbidden(value: Any) -> Any:
    if isinstance(value, str):
        return xml.without_forbidden(value)
    if isinstance(value, msgspec.Struct):
        fields = msgspec.structs.asdict(value)
        return msgspec.structs.replace(value, **_without_forbidden(fields))
    if isinstance(value, dict):
        return {_without_forbidden(k): _without_forbidden(v) for k, v in value.items()}
    if isinstance(value, list | tuple):
        return getattr(type(value), "_make", type(value))(map(_without_forbidden, value))
    return value
