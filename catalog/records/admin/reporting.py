"""Outcomes as admin messages."""

from collections import Counter
from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from catalog.records.submissions import RESULT_LABELS, Outcome

_QUOTED = 5


def report(request: HttpRequest, outcomes: Iterable[Outcome]) -> None:
    """Tell the user how many records had each result, and why the first few were rejected."""
    counts: Counter[str] = Counter()
    for outcome in outcomes:
        counts[outcome.result] += 1
        if outcome.result == "rejected" and counts["rejected"] <= _QUOTED:
            reasons = " ".join(p.message for p in outcome.problems if p.severity == "error")
            messages.error(request, f"{outcome.identifier} {reasons}")
    summary = ", ".join(f"{label}: {counts[k]}" for k, label in RESULT_LABELS.items() if counts[k])
    summary = capfirst(summary) or _("There was nothing to do.")
    messages.add_message(
        request, messages.WARNING if counts["rejected"] else messages.SUCCESS, summary
    )
