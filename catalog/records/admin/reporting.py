"""Outcomes as admin messages."""

from collections import Counter
from collections.abc import Iterable

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from catalog.records.submissions import Outcome

_QUOTED = 5


def report(request: HttpRequest, outcomes: Iterable[Outcome]) -> None:
    counts: Counter[str] = Counter()
    for outcome in outcomes:
        counts[outcome.result] += 1
        if outcome.result == "rejected" and counts["rejected"] <= _QUOTED:
            reasons = " ".join(p.message for p in outcome.problems if p.severity == "error")
            messages.error(request, f"{outcome.identifier} {reasons}")
    sentences = {
        "created": _("Published: {count}."),
        "updated": _("Published again: {count}."),
        "deleted": _("Withdrawn: {count}."),
        "unchanged": _("Already so: {count}."),
        "skipped": _("Skipped: {count}."),
        "rejected": _("Refused: {count}."),
    }
    summary = " ".join(text.format(count=counts[k]) for k, text in sentences.items() if counts[k])
    messages.add_message(
        request, messages.WARNING if counts["rejected"] else messages.SUCCESS, summary
    )
