"""A report's problems for people: repeats are counted, and the most serious come first."""

from collections import Counter, defaultdict
from typing import Any

from django.utils.translation import gettext as _

_UNUSED = "column-unused"
# How many different messages of one code are shown.
_SHOWN = {"error": 20, "warning": 5}
# Lists that someone has to work through.
_SHOWN_BY_CODE = {_UNUSED: 100} | dict.fromkeys(
    ("file-unmatched", "file-ambiguous", "file-not-found", "file-kept"), 200
)
_SHOWN_BY_CODE |= dict.fromkeys(("file-not-an-act", "act-disagrees"), 50)
_ROWS_SHOWN = 5
# Warnings that a stored record was changed, or kept, against what someone may expect.
_ABOUT_STORED_WORK = (
    "conflict",
    "file-kept",
    "restored",
    "no-longer-held",
    "id-reused",
    "left-withdrawn",
)

Entry = dict[str, Any]


class Summary:
    """Groups problems by code and message, in memory that does not grow with the input."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str, str]] = Counter()
        self._messages: dict[tuple[str, str], dict[tuple[str, str], Entry]] = defaultdict(dict)
        self._fatal: set[tuple[str, str]] = set()

    def add(self, entry: Entry, is_fatal: bool = False) -> None:
        group = entry["severity"], entry["code"]
        self._counts[group] += 1
        if is_fatal:
            self._fatal.add(group)
        messages, text = self._messages[group], (entry["field"], entry["message"])
        room = _SHOWN_BY_CODE.get(entry["code"], _SHOWN[entry["severity"]])
        if text not in messages and len(messages) < room:
            messages[text] = entry | {"count": 0, "rows": []}
        if first := messages.get(text):
            first["count"] += 1
            rows = first["rows"]
            is_new = entry["file"] == first["file"] and entry["row"] not in (None, *rows)
            if is_new:
                # Changed rows are reported after the others.
                rows[:] = sorted([*rows, entry["row"]])[:_ROWS_SHOWN]

    def entries(self) -> list[Entry]:
        """List each message once, with its `count` and first `rows`.

        The last of each code has `more`: how many of that code had messages that are not shown.
        """
        listed: list[Entry] = []
        for group in sorted(self._counts, key=self._seriousness):
            shown = sorted(self._messages[group].values(), key=lambda entry: -entry["count"])
            more = self._counts[group] - sum(entry["count"] for entry in shown)
            if group[1] == _UNUSED and len(shown) > 1:
                shown = [_unused_columns(shown)]
            listed += [entry | {"more": more if entry is shown[-1] else 0} for entry in shown]
        return listed

    def _seriousness(self, group: tuple[str, str]) -> tuple[bool, bool, bool, bool, int]:
        severity, code = group
        return (
            group not in self._fatal,
            severity != "error",
            code not in _ABOUT_STORED_WORK,
            code == _UNUSED,
            -self._counts[group],
        )


def _unused_columns(entries: list[Entry]) -> Entry:
    message = _(
        "These columns were not used: {columns}. If one holds a field, map it to that field."
    )
    columns = ", ".join(f"“{entry['field']}”" for entry in entries)
    return entries[0] | {"field": "", "count": 1, "message": message.format(columns=columns)}
