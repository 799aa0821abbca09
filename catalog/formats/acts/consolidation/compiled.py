"""Allows for a file that its publisher has already compiled, with notes on who changed what."""

import re

from msgspec.structs import replace

from catalog.formats.acts.amendments.changes import REPEAL, Change
from catalog.formats.acts.amendments.ids import article_of
from catalog.formats.acts.consolidation.draft import Draft
from catalog.formats.acts.differences import Difference, words_of
from catalog.formats.acts.model import INSERTED, REPEALED, REWORDED, Note, Provision, Wording

_NUMBER = re.compile(r"\b(?:pel[oa]|por)\b\D*(\d[\d.]{0,12})")
_YEAR = re.compile(r"(?:/|de |\d\.\d\d\.)((?:19|20)\d\d)\b")


def _changing(notes: list[Note]) -> list[Note]:
    return [note for note in notes if note.kind in (REWORDED, INSERTED, REPEALED)]


def _credit(notes: list[Note], number: str) -> Note | None:
    for note in _changing(notes):
        found = _NUMBER.search(note.text)
        if found and found[1].replace(".", "").lstrip("0") == number.lstrip("0"):
            return note
    return None


def _history(provision: Provision) -> list[Wording]:
    return [*provision.former, Wording(words_of(provision), provision.label, provision.notes)]


def credited(draft: Draft, change: Change, number: str) -> list[Difference]:
    """List what the file's notes say that the act of this number did to a change's provisions."""
    found = []
    given = {each.id: each for each in change.wording}
    named = draft.named(change.provision)
    # A publisher may put one note at the end of all that an act gave.
    is_noted = any(_credit(x.notes, number) for each in named for x in _history(each))
    for each in named if is_noted else ():
        history = _history(each)
        at = next((n for n, x in enumerate(history) if _credit(x.notes, number)), None)
        if at is not None:
            note = _credit(history[at].notes, number)
            is_lost = not at and note is not None and note.kind == REWORDED
            before = history[at].text if is_lost else history[at - 1].text if at else ""
            found.append(Difference(each, before, history[at].text))
        elif (each.id in given or change.action == REPEAL) and len(history) == 2:
            found.append(Difference(each, history[0].text, history[1].text))
    return found


def undo(draft: Draft, done: list[Difference]) -> None:
    """Take back what `credited` found, for a day before it took effect."""
    for provision, before, after in done:
        if (now := draft.get(provision.id)) is None or before == after:
            continue
        if not before:
            draft.remove(article_of(now.id) if now.id.endswith("_cpt") else now.id)
            continue
        at = next((n for n, x in enumerate(now.former) if x.text == before), None)
        if at is not None:
            notes, former = now.former[at].notes, now.former[:at]
            draft.set(
                replace(now, text=before, blocks=[], notes=notes, former=former, repealed=False)
            )
            draft.settle_article(now.id)


def is_superseded(draft: Draft, change: Change, year: int) -> bool:
    """Tell whether the file already has a later act's wording where this change would go."""
    given = {each.id for each in change.wording if not each.omitted}
    notes = (x for each in draft.named(change.provision) if each.id in given for x in each.notes)
    return any(int(y) > year for note in _changing(list(notes)) for y in _YEAR.findall(note.text))
