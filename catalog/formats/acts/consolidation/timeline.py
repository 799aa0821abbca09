"""Applies an act's amendments in the order of their dates."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import Change
from catalog.formats.acts.amendments.effect import When
from catalog.formats.acts.amendments.ids import article_of, number_of
from catalog.formats.acts.consolidation import compiled
from catalog.formats.acts.consolidation.applying import apply, misfit, obstacle
from catalog.formats.acts.consolidation.draft import Draft
from catalog.formats.acts.differences import Difference
from catalog.formats.acts.model import Act


class Amendment(NamedTuple):
    """A change with its day."""

    change: Change
    when: When
    # The amending act's, by which a publisher's notes name it.
    number: str = ""
    # False to have it looked at, but not applied.
    is_wanted: bool = True
    # A person has settled its doubts.
    is_confirmed: bool = False
    # The caller's own mark.
    key: int = 0


class Step(NamedTuple):
    """What became of an amendment."""

    amendment: Amendment
    doubt: str
    is_applied: bool
    # What it did. With `previews`, also what it would do.
    differences: list[Difference]
    # The file that the act was read from had it already.
    is_in_file: bool = False


class Timeline:
    """An act and its amendments. Those of one day are applied in the order given."""

    def __init__(self, act: Act, amendments: Iterable[Amendment], previews: bool = False) -> None:
        self._original, self._previews = Draft(act), previews
        self._draft = self._original.copy()
        # Where a renumbering was not applied, so that later acts may mean other provisions.
        # Each is an article, and whether those after it may have moved too.
        self._unsettled: set[tuple[str, bool]] = set()
        self.steps = [self._take(each) for each in sorted(amendments, key=lambda x: x.when.day)]

    def on(self, day: date) -> Act:
        """Return the act as it stood on a day."""
        applied = [step for step in self.steps if step.is_applied]
        if all(step.amendment.when.day <= day for step in applied):
            return self._draft.act()
        draft = self._original.copy()
        for step in applied:
            if step.amendment.when.day <= day and not step.is_in_file:
                apply(draft, step.amendment.change)
        for step in reversed(applied):
            if step.amendment.when.day > day and step.is_in_file:
                compiled.undo(draft, step.differences)
        return draft.act()

    def _take(self, amendment: Amendment) -> Step:
        change, draft = amendment.change, self._draft
        doubt = "" if amendment.is_confirmed and change.doubt != changes.BILL else change.doubt
        if noted := compiled.credited(self._original, change, amendment.number):
            return Step(amendment, doubt, amendment.is_wanted and not doubt, noted, True)
        blocked = obstacle(draft, change)
        doubt = doubt or blocked or ("" if amendment.is_confirmed else self._doubt(amendment))
        if doubt in (changes.RENUMBERING, changes.OCCUPIED):
            article = article_of(change.provision)
            is_stated = doubt == change.doubt or doubt == changes.OCCUPIED
            if article:
                self._unsettled.add((article, is_stated and article == change.provision))
        if amendment.is_wanted and not doubt:
            return Step(amendment, "", True, apply(draft, change))
        would = apply(draft.copy(), change) if self._previews and not blocked else []
        return Step(amendment, doubt, False, would)

    def _doubt(self, amendment: Amendment) -> str:
        change = amendment.change
        if compiled.is_superseded(self._original, change, amendment.when.day.year):
            return changes.SUPERSEDED
        article = article_of(change.provision)
        is_restated = change.extent == changes.WHOLE and change.provision == article
        for name, moves_later in self._unsettled if article else ():
            has_moved = moves_later and number_of(name) <= number_of(article)
            if has_moved or (name == article and not is_restated):
                return changes.AFTER_RENUMBERING
        return misfit(self._draft, change)
