"""Problems as REST answers: messages by field, and the same problems in full for programs."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import exceptions, serializers

from catalog.formats.problems import Problem

WHOLE = "non_field_errors"
# Problem code → status, where the fault is not in the values sent.
_STATUSES = {
    "forbidden": 403,
    "read-only": 403,
    "duplicate": 409,
    "identifier-taken": 409,
    "stale": 412,
}


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(allow_blank=True, help_text=_("Empty for the whole record."))
    position = serializers.IntegerField(
        required=False, help_text=_("Which entry of a list, from 0.")
    )
    severity = serializers.ChoiceField(["error", "warning"])
    code = serializers.CharField()
    message = serializers.CharField()
    kit_error = serializers.IntegerField(
        required=False, help_text=_("The LexML Kit's error type, 1 to 6.")
    )


def described(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    """Return problems as JSON objects."""
    return [
        {"field": p.field, "severity": p.severity, "code": p.code, "message": p.message}
        | ({} if p.position is None else {"position": p.position})
        | ({} if p.kit_error is None else {"kit_error": p.kit_error})
        for p in problems
    ]


class Refused(exceptions.APIException):
    """An error response made of problems. Their codes choose its status."""

    detail: Any

    def __init__(self, *problems: Problem) -> None:
        super().__init__()
        errors = [problem for problem in problems if problem.severity == "error"]
        self.status_code = next((_STATUSES[p.code] for p in errors if p.code in _STATUSES), 400)
        body: dict[str, Any] = {}
        for problem in errors:
            is_taken = problem.field in ("", "detail", "problems")
            body.setdefault(WHOLE if is_taken else problem.field, []).append(problem.message)
        self.detail = body | {"detail": errors[0].message, "problems": described(problems)}


class Gone(exceptions.APIException):
    """The response for a withdrawn record."""

    status_code = 410
    detail: Any

    def __init__(self, tombstone: dict[str, Any]) -> None:
        super().__init__()
        self.detail = {"detail": _("This record was withdrawn."), **tombstone}


def problems_of(detail: Any) -> list[Problem]:
    """Turn a serializer's or a filter's errors into problems, however deeply they nest."""
    problems = []
    for path, message in _leaves(detail, ()):
        field, *inner = [step for step in path if step != WHOLE] or [""]
        position = next((step for step in inner if isinstance(step, int)), None)
        place = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in inner)
        values = {"message": f"{field}{place}: {message}" if place else str(message)}
        code = getattr(message, "code", None) or "invalid"
        problems.append(Problem("error", code, str(field), "{message}", values, None, position))
    return problems


def _leaves(detail: Any, path: Sequence[str | int]) -> Iterator[tuple[Sequence[str | int], Any]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _leaves(inner, (*path, key))
    elif isinstance(detail, list):
        for position, inner in enumerate(detail):
            yield from _leaves(inner, path if isinstance(inner, str) else (*path, position))
    else:
        yield path, detail
