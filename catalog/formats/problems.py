"""What is wrong with an input, in a form that can be stored now and translated later."""

from collections.abc import Callable, Iterable
from typing import Literal

import msgspec

__all__ = ["InputError", "Problem", "error", "has_errors", "warning"]

_LONGEST_QUOTE = 300
_translate: Callable[[str], str] = str


def translate_with(gettext: Callable[[str], str]) -> None:
    """Let the application supply translations, since this package cannot import Django."""
    global _translate
    _translate = gettext


class Problem(msgspec.Struct, frozen=True, omit_defaults=True):
    """An error or a warning about one field, with its message as a template and values."""

    severity: Literal["error", "warning"]
    code: str
    field: str
    template: str
    values: dict[str, str] = {}
    kit_error: int | None = None
    # Which of the field's repeated values, from 0.
    position: int | None = None

    @property
    def message(self) -> str:
        return _translate(self.template).format(**self.values)

    def at(self, field: str, position: int | None = None) -> "Problem":
        """Return a copy of this problem that points at another field."""
        return msgspec.structs.replace(self, field=field, position=position)

    def as_warning(self) -> "Problem":
        return msgspec.structs.replace(self, severity="warning", kit_error=None)


def _quote(value: object) -> str:
    """Make users' text short and printable enough for a terminal, a log or a database."""
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _quoted(values: dict[str, object]) -> dict[str, str]:
    return {name: _quote(value) for name, value in values.items()}


def error(
    code: str, field: str, template: str, /, kit_error: int | None = None, **values: object
) -> Problem:
    """Make a problem that keeps a record from being published.

    The template uses `{name}` fields.
    """
    return Problem("error", code, field, template, _quoted(values), kit_error)


def warning(code: str, field: str, template: str, /, **values: object) -> Problem:
    """Make a problem that reports a repair or a doubt, and does not stop publication."""
    return Problem("warning", code, field, template, _quoted(values))


def has_errors(problems: Iterable[Problem]) -> bool:
    return any(problem.severity == "error" for problem in problems)


class InputError(ValueError):
    """A value or a whole file that cannot be read."""

    def __init__(
        self, code: str, template: str, /, kit_error: int | None = None, **values: object
    ) -> None:
        self.problem = Problem("error", code, "", template, _quoted(values), kit_error)
        super().__init__(self.problem.message)


class Warns:
    """For a reader that gathers its problems in a list."""

    problems: list[Problem]

    def warn(self, code: str, field: str, template: str, /, **values: object) -> None:
        self.problems.append(warning(code, field, template, **values))
