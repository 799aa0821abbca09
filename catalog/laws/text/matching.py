"""Names the article in which a search found its words."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from catalog.formats.acts.model import ARTICLE, HEADINGS, Act, block_lines
from catalog.laws.text.fragments import cited_as
from catalog.laws.text.stored import original_texts
from catalog.records.models import Record

# Characters before and after the match. A file's notes and page breaks are not in its split text,
# so ever fewer are tried.
_WINDOWS = ((80, 80), (30, 30), (0, 60), (50, 10), (0, 25), (20, 8), (0, 10))


class Place(NamedTuple):
    label: str
    path: str


def _wordings(act: Act) -> Iterator[tuple[str, str]]:
    """Yield each provision's id and words, with the preamble's and closing's under no id."""
    label = ""
    for each in act.all_provisions():
        if each.sort == ARTICLE:
            label = f"{each.title} {each.label}"
            continue
        former = (f"{old.label} {old.text}" for old in each.former)
        parts = (each.label or label, each.text, *block_lines(each.blocks), *former)
        yield each.id, " ".join(parts).replace("\n", " ")
    outside = [*act.letterhead, *act.preamble, *act.closing.blocks]
    outside += [block for annex in act.annexes for block in annex.blocks]
    yield "", " ".join([act.ementa, act.closing.dateline, *block_lines(outside)])


def provision_at(act: Act, before: str, after: str) -> str:
    """Return the id of the provision that has the place between these words, if just one has."""
    wordings = list(_wordings(act))
    for back, forth in _WINDOWS:
        words = (before[-back:] if back else "") + after[:forth]
        # The match may be near the end of its provision.
        for sought in (words, words[: words.find(". ", len(words) - len(after[:forth])) + 1]):
            found = [name for name, text in wordings if sought and sought in text]
            if len(found) == 1:
                return found[0]
    return ""


def places_of(matches: Mapping[int, tuple[Record, str, str]]) -> dict[int, Place]:
    """Find the provision of each match in a law: its record, and the words before and after it."""
    acts = original_texts(record for record, *_ in matches.values() if record.kind == "law")
    places = {}
    for key, (record, before, after) in matches.items():
        if record.pk in acts and (name := provision_at(acts[record.pk], before, after)):
            label = cited_as(name if name.startswith(HEADINGS) else name.removesuffix("_cpt"))
            places[key] = Place(label, f"{record.get_absolute_url()}#{name}")
    return places
