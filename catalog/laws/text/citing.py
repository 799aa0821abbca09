"""Which provisions of other acts cite each provision."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.db.models import F

from catalog.db import bulk
from catalog.formats.acts.model import Act
from catalog.formats.citations.finding import find_citations
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import target_key
from catalog.laws.models import Law
from catalog.laws.text.models import FollowedText, ProvisionCitation
from catalog.laws.text.stored import original_texts
from catalog.laws.works import Works
from catalog.profiles.terms import current_vocabulary
from catalog.records.write.clock import writing

# A constitution is cited by more than a page can list.
MOST_CITATIONS = 3000
# For text in lower case. A pattern that starts with `\b`, or ignores case, is several times slower.
_NAMES_A_PART = re.compile(
    r"a(?<!\wa)rt(?:igo)?s?\.?º? ?\d|c(?<!\wc)ap[íi]tulo|t(?<!\wt)[íi]tulo|s(?<!\ws)e[çc][ãa]o"
)


class Citing(NamedTuple):
    # Of the act that is cited.
    fragment: str
    # With the provision that cites it as its fragment.
    source: Urn
    title: str


def _paragraphs(act: Act) -> Iterator[tuple[str, str]]:
    yield from (("", block) for block in act.preamble if isinstance(block, str))
    yield from ((each.id, each.text) for each in act.all_provisions())


def index_citations(ids: Sequence[int]) -> None:
    """Store anew the provisions of other acts that these laws' texts cite."""
    laws, vocabulary = Law.objects.in_bulk(ids), current_vocabulary()
    rows = []
    for pk, act in original_texts(laws.values()).items():
        work = canonical(laws[pk].work)
        for name, text in (x for x in _paragraphs(act) if _NAMES_A_PART.search(x[1].lower())):
            for citation in find_citations(text, work, vocabulary):
                if citation.urn.fragment and citation.urn.work != work:
                    readings = " ".join(map(str, citation.readings))
                    rows += [(pk, name, readings, target_key(each)) for each in citation.readings]
    with writing():
        bulk.delete(ProvisionCitation, "law_id", ids)
        columns = ("law_id", "provision", "target", "target_key")
        bulk.insert(ProvisionCitation, columns, list(dict.fromkeys(rows)))


def citations_of(work: Urn, nicknames: Sequence[str], works: Works) -> list[Citing]:
    """List the places that cite a work's provisions, the newest acts first."""
    # A law that has changed since may have been withdrawn, or have closed its file.
    unchanged = FollowedText.objects.filter(sequence=F("law__sequence")).values("law")
    rows = ProvisionCitation.objects.filter(
        target_key__in=works.keys_of(work, nicknames), law__in=unchanged
    ).order_by("-law__date", "pk")
    sources = defaultdict(list)
    columns = ("target", "law__work", "provision", "law__label")
    for target, *source in rows.values_list(*columns)[:MOST_CITATIONS]:
        sources[target].append(source)
    readings = {text: [*filter(None, map(canonical, text.split()))] for text in sources}
    works.expect(urn for urns in readings.values() for urn in urns)
    return [
        Citing(urns[0].fragment, urn, title)
        for text, urns in readings.items()
        if next(filter(None, map(works.named_by, urns)), []) == [work]
        for source, provision, title in sources[text]
        if (urn := canonical(f"{source}!{provision}" if provision else source))
    ]
