"""Precision and recall on a random sample of real ementas. `-s` prints the figures for the docs."""

import csv
import json
import random
import re
from pathlib import Path

from catalog.formats.citations.finding import find_citations
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import canonical
from catalog.formats.urn_matching import is_same_work, normalised

TERMS = Vocabulary(built_in_terms())
SIZES = {"anvisa": 24, "camara": 16, "piaui": 8, "cruz": 10, "tcu": 12}
MAY_CITE = re.compile(
    r"(?i)\b(leis?|decretos?|resolu\w+|portarias?|rdc|ren|instru\w+ normativas?|in|s[uú]mulas?"
    r"|arts?\.?|artigos?|pl|pec|requerimento|medida provis\w+|ato)\b.{0,25}\d"
)


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def strings_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from strings_in(each)


def sample(data):
    """Pairs of a context and a passage."""
    lists = data / "lexml/lists"
    rdc = "br:agencia.nacional.vigilancia.sanitaria:resolucao.diretoria.colegiada"
    sources = {
        "anvisa": [
            (f"{rdc}:{row['ano']};9999", row["assunto_ementa"])
            for row in rows_of(lists / "anvisa_EXCERPT.csv")
        ],
        "camara": [
            ("br:camara.deputados:projeto.lei;pl:2023;9999", row["ementa"])
            for row in rows_of(lists / "camara_bulk_EXCERPT.csv", ";")
        ],
        "piaui": [
            ("" if row["Competência"] == "Federal" else "br;piaui:estadual:lei:2025;9999", row[key])
            for row in rows_of(lists / "piaui.csv", ";")
            for key in ("Ementa/Descrição", "Relação com Setor Energético")
        ],
        "cruz": [
            ("br;ceara;cruz:municipal:lei:2025;9999", text)
            for text in strings_in(json.loads((lists / "cruz_nested.json").read_bytes()))
            if len(text) > 50 and "http" not in text
        ],
        "tcu": [("", max(row.values(), key=len)) for row in rows_of(data / "judged/documents.csv")],
    }
    chance = random.Random(14)
    for name, size in SIZES.items():
        plain = [(urn, " ".join(re.sub("<[^>]+>", " ", t).split())) for urn, t in sources[name]]
        fit = list(dict.fromkeys(p for p in plain if MAY_CITE.search(p[1]) and len(p[1]) < 650))
        chance.shuffle(fit)
        yield from fit[:size]


def labels():
    for line in Path(__file__).with_name("sample_labels.txt").read_text().splitlines():
        if not line.startswith("#"):
            names = (
                name if name.startswith("br") else f"br:federal:{name}" for name in line.split()
            )
            yield {canonical(f"urn:lex:{name}") for name in names}


def is_same(one, other):
    """As the resolver takes them, so that an acronym counts as the body's full name."""
    return one.fragment == other.fragment and any(
        is_same_work(a, b) for a in normalised(one, TERMS) for b in normalised(other, TERMS)
    )


def share(these, those):
    met = [
        any(is_same(urn, o) for o in others)
        for urns, others in zip(these, those, strict=True)
        for urn in urns
    ]
    print(f"{sum(met)} of {len(met)}")
    return sum(met) / len(met)


def test_the_sample(data):
    right = list(labels())
    found = [
        {each.urn for each in find_citations(text, canonical(f"urn:lex:{context}"))}
        for context, text in sample(data)
    ]
    print("precision, then recall; each with the fragment, then by document")
    assert share(found, right) >= 0.95
    assert share(right, found) >= 0.9
    right, found = ([{urn.work for urn in urns} for urns in each] for each in (right, found))
    assert share(found, right) >= 0.95
    assert share(right, found) >= 0.9
