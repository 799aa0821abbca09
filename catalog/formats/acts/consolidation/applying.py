"""Makes one change to a draft, and tells beforehand what stands in its way."""

from difflib import SequenceMatcher

from msgspec.structs import replace

from catalog.formats.acts.amendments import changes
from catalog.formats.acts.amendments.changes import Change
from catalog.formats.acts.amendments.ids import article_of, is_within, number_of
from catalog.formats.acts.consolidation.draft import Draft
from catalog.formats.acts.differences import Difference, words_of
from catalog.formats.acts.model import (
    ARTICLE,
    CAPUT,
    HEADINGS,
    OMISSIS,
    PARAGRAPH,
    PENALTY,
    UNLABELLED,
    Provision,
    Wording,
)
from catalog.formats.text import words
from catalog.formats.urn_suffixes import to_roman

# How alike a provision must be to count as repeated for context.
_ALIKE = 0.9


def _given(change: Change) -> list[Provision]:
    return [each for each in change.wording if each.sort not in (OMISSIS, UNLABELLED)]


def obstacle(draft: Draft, change: Change) -> str:
    """Return why a change cannot be made, whoever accepts it."""
    if change.action == changes.REPEAL:
        return "" if draft.named(change.provision) else changes.MISSING
    given = _given(change)
    if change.action == changes.OTHER or not given:
        return change.doubt or changes.NO_WORDING
    if not change.provision:
        return changes.WHICH_PROVISION
    if change.action == changes.REWORD and not draft.get(change.provision):
        return changes.MISSING
    coming: set[str] = set()
    for each in given:
        has_place = each.id.rpartition("_")[0] in coming or draft.has_place_for(each.id)
        if not draft.get(each.id) and (each.omitted or not has_place):
            return changes.MISSING
        coming.add(each.id)
    return ""


def misfit(draft: Draft, change: Change) -> str:
    """Return why a change that can be made may not do what its author meant."""
    if change.action == changes.REPEAL:
        return ""
    given = _given(change)
    for each in given:
        old = draft.get(each.id)
        if old is None:
            has_neighbours = change.extent != changes.WHOLE or each is given[0]
            if has_neighbours and (doubt := _misplaced(draft, each, change.action)):
                return doubt
        elif each.omitted or each.vetoed or each.repealed or each.sort == ARTICLE:
            continue
        elif change.action == changes.INSERT:
            if not (old.repealed or old.vetoed or _is_alike(old, each)):
                return changes.OCCUPIED
        elif old.repealed and change.extent != changes.WHOLE:
            return changes.REVIVES
        if old and draft.get(f"{each.id}-0-2"):
            return changes.WHICH_PROVISION
    return changes.LEFT_OUT if _may_leave_parts_alone(draft, change) else ""


def _may_leave_parts_alone(draft: Draft, change: Change) -> bool:
    """Tell whether a wording leaves out parts, and may or may not mean to repeal them."""
    given = _given(change)
    if change.extent == changes.UNCLEAR:
        return not _introduces_list(given[:2][-1]) and bool(_left_out(draft, change))
    if change.extent == changes.PARTS or any(x.mark or x.sort == PARAGRAPH for x in given):
        return False
    # A caput that is restated with its list says nothing of the paragraphs.
    return any(each.sort == PARAGRAPH for each in _left_out(draft, change))


def _misplaced(draft: Draft, new: Provision, action: str) -> str:
    row = [x for x in draft.siblings(new.id) if x.sort not in (CAPUT, PENALTY) and not x.repealed]
    if new.sort == ARTICLE:
        numbers = [number_of(each.id) for each in draft.siblings(new.id)]
        last = max((number[0] for number in numbers if number), default=0)
        number = number_of(new.id) or (0,)
        # A plain number among the old ones was more likely lost in the splitting than left free.
        fills_gap = len(number) == 1 and action != changes.INSERT and number[0] <= last
        return changes.MISSING if fills_gap or number[0] > last + 1 else ""
    parent = draft.get(new.id.rpartition("_")[0])
    if parent and (parent.quotes or parent.text.endswith("redação:")):
        # It amends a third act, and the new part may belong to what it quotes.
        return changes.WHICH_PROVISION
    if new.sort == PARAGRAPH and any(x.id.endswith("u") != new.id.endswith("u") for x in row):
        return changes.RENUMBERING
    if new.sort in HEADINGS:
        return "" if any(each.sort == new.sort for each in row) else changes.WHICH_PROVISION
    is_stranger = new.sort not in (CAPUT, PENALTY) and any(x.sort != new.sort for x in row)
    return changes.WHICH_PROVISION if is_stranger else ""


def _is_alike(old: Provision, new: Provision) -> bool:
    if new.blocks and new.blocks != old.blocks:
        return False
    return SequenceMatcher(None, words(old.text)[:500], words(new.text)[:500]).ratio() >= _ALIKE


def _introduces_list(provision: Provision) -> bool:
    return provision.text.endswith(":") and not provision.blocks


def _left_out(draft: Draft, change: Change) -> list[Provision]:
    """List the parts that a wording does not repeat, but for a list that it still introduces."""
    given = _given(change)
    ids, parents = {each.id for each in given}, {each.parent for each in given}
    kept = [each.id for each in given if _introduces_list(each) and each.id not in parents]
    kept += [each.id for each in given if each.vetoed]
    return [
        each
        for each in draft.under(change.provision)
        if each.id not in ids and not (each.repealed or each.vetoed)
        if not any(is_within(each.id, name) for name in kept)
    ]


def apply(draft: Draft, change: Change) -> list[Difference]:
    """Make a change that has no `obstacle`, and list what it did."""
    done: list[Difference | None] = []
    if change.action == changes.REPEAL:
        named = draft.named(change.provision)
        done += [_repeal(draft, each) for each in named]
        touched = [each.id for each in named]
    else:
        left_out = _left_out(draft, change) if change.extent == changes.WHOLE else []
        done += [_put(draft, each, change.action) for each in _given(change)]
        done += [_repeal(draft, each) for each in left_out]
        for each in left_out:
            # A sole paragraph gives way to numbered ones, and they to it.
            rivals = {x.id.endswith("u") for x in change.wording if x.sort == PARAGRAPH}
            if each.sort == PARAGRAPH and rivals == {not each.id.endswith("u")}:
                draft.remove(each.id)
        touched = [change.provision]
    for article in {article_of(name) for name in touched}:
        draft.settle_article(article)
    return [each for each in done if each]


def _with_history(old: Provision) -> list[Wording]:
    said = words_of(old)
    return [*old.former, Wording(said, old.label, old.notes)] if said else old.former


def _repeal(draft: Draft, old: Provision) -> Difference | None:
    if old.repealed or old.sort == ARTICLE:
        return None
    new = replace(old, text="", blocks=[], notes=[], repealed=True, former=_with_history(old))
    draft.set(new)
    return Difference(new, words_of(old), "")


def _put(draft: Draft, given: Provision, action: str) -> Difference | None:
    old = draft.get(given.id)
    if old is None:
        new = replace(given, label=given.label or _label(given), mark="", notes=[], former=[])
        draft.add(new)
        return None if new.sort == ARTICLE else Difference(new, "", words_of(new))
    if given.omitted or given.vetoed:
        return None
    if given.sort == ARTICLE:
        new = replace(old, title=given.title or old.title)
    elif given.repealed:
        return _repeal(draft, old)
    elif action == changes.INSERT and not old.repealed and _is_alike(old, given):
        return None
    else:
        new = replace(old, text=given.text, blocks=given.blocks, repealed=False, vetoed=False)
    if words_of(new) == words_of(old):
        return None
    if given.sort != ARTICLE:
        new = replace(new, notes=[], former=_with_history(old))
    draft.set(new)
    return Difference(new, words_of(old), words_of(new))


def _label(provision: Provision) -> str:
    """Write the label of a provision that was quoted without one."""
    number, *letters = number_of(provision.id) or (0,)
    suffix = "".join(f"-{chr(64 + each)}" for each in letters if 0 < each <= 26)
    ordinal = f"{number}{'º' * (number < 10)}{suffix}{'.' * (number >= 10 or bool(suffix))}"
    if provision.sort == "inc" and number < 400:
        return f"{to_roman(number)}{suffix} -"
    if provision.sort == "ali" and 0 < number <= 26:
        return f"{chr(96 + number)}{suffix})"
    if provision.sort == PARAGRAPH:
        return "Parágrafo único." if provision.id.endswith("u") else f"§ {ordinal}"
    return {ARTICLE: f"Art. {ordinal}", "ite": f"{number}{suffix}."}.get(provision.sort, "")
