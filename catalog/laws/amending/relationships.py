"""The relationships that a text's changes imply."""

from collections.abc import Iterator
from dataclasses import replace

import msgspec
from django.db.models import QuerySet

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import Change
from catalog.formats.citations.finding import Citation
from catalog.formats.citations.intents import MENTION
from catalog.formats.urn import Urn, canonical
from catalog.laws.amending.models import State, SuggestedChange
from catalog.laws.models import Law

# These leave no doubt of what is done to which act.
_HARMLESS = ("", changes.BILL, changes.PROVISIONAL, changes.WHICH_DATE)


def ordered_in_texts(laws: QuerySet[Law]) -> Iterator[tuple[int, Urn, Citation, str]]:
    """Yield a law's id and URN, an act that its text changes, and the type of relationship."""
    rows = SuggestedChange.objects.filter(source__in=laws.values("pk")).order_by("position")
    rows = rows.exclude(state=State.DISMISSED)
    for pk, work, content in rows.values_list("source", "source__work", "content"):
        change = msgspec.json.decode(content, type=Change)
        if (own := canonical(work)) and (cited := change.citation):
            is_part = change.provision not in ("", changes.EMENTA)
            part = canonical(f"{cited.urn}!{change.provision}") if is_part else None
            cited = cited.of(part.fragment if part else "")
            yield pk, own, replace(cited, text=change.instruction), _type_of(change)


def _type_of(change: Change) -> str:
    if change.doubt in (changes.WHICH_ACT, changes.RANK):
        return MENTION
    if change.repeals_the_act:
        return "revoga" if change.doubt in _HARMLESS else MENTION
    is_repeal = change.action == changes.REPEAL and change.doubt in _HARMLESS
    return "revoga.dispositivo" if is_repeal else "altera"
