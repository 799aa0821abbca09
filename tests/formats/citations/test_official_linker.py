"""Agreement with the output of LexML's own linker. `-s` prints the figures for the docs."""

import csv
from collections import defaultdict

from catalog.formats.citations.finding import find_citations
from catalog.formats.urn import canonical


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_linkers_urns_are_found(data):
    rows = rows_of(data / "lexml/citations/lexml_eta_pairs.csv")
    theirs = defaultdict(list)
    for row in rows:
        theirs[row["paragraph"], row["context_urn"]].append(canonical(row["urn"]))
    ours = {
        (text, context): [each.urn for each in find_citations(text, canonical(context))]
        for text, context in theirs
    }

    def share(these, those, level):
        met = [level(urn) in map(level, those[key]) for key in these for urn in these[key]]
        print(f"{sum(met)} of {len(met)}")
        return sum(met) / len(met)

    def work(urn):
        return urn.work

    print("recall, then precision; each by document, then with the fragment")
    assert share(theirs, ours, work) >= 0.97
    assert share(theirs, ours, str) >= 0.93
    assert share(ours, theirs, work) >= 0.9
    assert share(ours, theirs, str) >= 0.85


def test_the_linkers_samples(data):
    for row in rows_of(data / "lexml/citations/linker_samples.csv"):
        assert {str(each.urn) for each in find_citations(row["text"])} == set(row["urns"].split())
