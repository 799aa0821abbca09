"""Records decisions on suggested changes."""

from collections.abc import Iterable
from datetime import date
from typing import Any

import msgspec

from catalog.db.bulk import batches
from catalog.formats.acts.amendments.changes import Change
from catalog.laws.amending.history import changes_to, live_changes, steps_for_review
from catalog.laws.amending.models import ChangeDecision, State, SuggestedChange
from catalog.laws.amending.suggesting import assess, match
from catalog.laws.models import Law
from catalog.laws.text.stored import original_text
from catalog.records.write.clock import writing

_BATCH = 200


def decide(rows: Iterable[SuggestedChange], state: State, user: Any) -> int:
    """Dismiss changes, or bring them back for review as they were read. Returns how many."""
    chosen = [row for row in rows if row.state != state]
    count = _record([(row, _decision(row, state, user)) for row in chosen])
    assess(match(row.pk for row in chosen))
    return count


def confirm(
    row: SuggestedChange, user: Any, law: Law, change: Change | None = None, day: date | None = None
) -> bool:
    """Accept one change despite its doubts, with any corrections. False if it has moved on."""
    former = row.law_id
    count = _record([(row, confirmation(row, user, law, change, day))])
    assess([former, law.pk])
    return bool(count)


def confirmation(
    row: SuggestedChange, user: Any, law: Law, change: Change | None, day: date | None
) -> ChangeDecision:
    """Make the decision that `confirm` would store."""
    decision = _decision(row, State.ACCEPTED, user)
    decision.law, decision.is_confirmed, decision.day = law, True, day
    if change and change != row.as_read:
        decision.correction = msgspec.json.encode(change).decode()
    return decision


def accept_certain(ids: Iterable[int], user: Any) -> int:
    """Accept those of these changes that wait and raise no doubt now. Returns how many."""
    wanted, count = set(ids), 0
    for law_id in sorted(filter(None, match(wanted))):
        rows, act = changes_to(law_id), original_text(Law.objects.get(pk=law_id))
        steps = steps_for_review(act, rows, previews=False) if act else {}
        waiting = [x for x in rows if x.pk in wanted and x.pk in steps and x.state == State.WAITING]
        certain = [row for row in waiting if not steps[row.pk].doubt]
        count += _record([(row, _decision(row, State.ACCEPTED, user)) for row in certain])
        assess([law_id])
    return count


def _decision(row: SuggestedChange, state: State, user: Any) -> ChangeDecision:
    return ChangeDecision(
        source_id=row.source_id,
        key=row.key,
        state=state,
        law_id=row.law_id,
        user=user,
        user_name=user.get_username() if user else "",
    )


def _record(decisions: list[tuple[SuggestedChange, ChangeDecision]]) -> int:
    """Store decisions, but for changes that someone else has decided since they were loaded."""
    count = 0
    for some in batches(decisions, _BATCH):
        with writing():
            stored = live_changes().filter(pk__in=[row.pk for row, _ in some])
            current = set(stored.values_list("pk", "decision"))
            for row, decision in some:
                if (row.pk, row.decision_id) in current:
                    decision.save()
                    SuggestedChange.objects.filter(pk=row.pk).update(
                        decision=decision,
                        state=decision.state,
                        law=decision.law_id,
                        is_ambiguous=False,
                    )
                    count += 1
    return count
