"""Real lists, checked against their own cells."""

import csv
import json
import re
from collections import Counter

import pytest

from catalog.formats.urn import make_word
from catalog.laws.models import Law

ACRONYMS = {
    "RDC": "resolucao.diretoria.colegiada",
    "PRT": "portaria",
    "PRTC": "portaria.conjunta",
    "IN": "instrucao.normativa",
    "INC": "instrucao.normativa.conjunta",
    "RES": "resolucao",
    "RE": "resolucao.especifica",
}


def rows(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def anvisa(path):
    for row in rows(path):
        acronym, number, year = re.fullmatch(r"(\w+) nº (\S+) de (\d+)", row["norma"]).groups()
        yield "br", ACRONYMS[acronym], number.lower(), year


def camara(path):
    for row in rows(path, ";" if "bulk" in path.name else ","):
        year = row["ano"] if row["ano"] != "0" else row["dataApresentacao"][:4]
        yield "br", row["siglaTipo"].lower(), row["numero"], year


def cruz(path):
    for number, _, _, year, _ in json.loads(path.read_text())[0]["data"][1:]:
        number = number.lstrip("0").removesuffix(" Anexo").replace(" A", "-a")
        yield "br;ceara;cruz", "lei", number, year


def curitiba(path):
    for row in rows(path):
        if row["tipo"] and row["numero"].isdigit():
            yield "br;parana;curitiba", make_word(row["tipo"]), row["numero"], row["ano"]


def piaui(path):
    for row in rows(path, ";"):
        if found := re.search(r"([\d.]+)(?:/|, de .* )(\d+)", row["Nº da Norma"]):
            place = "br" if row["Competência"].startswith("Federal") else "br;piaui"
            number = str(int(found[1].replace(".", "")))
            yield place, make_word(row["Tipo"]), number, f"20{found[2]}"[-4:]


@pytest.mark.any_database
@pytest.mark.parametrize(
    ("name", "place", "stated"),
    [
        ("anvisa_EXCERPT.csv", "Brasil", anvisa),
        ("camara_api.csv", "", camara),
        ("camara_bulk_EXCERPT.csv", "", camara),
        ("cruz_nested.json", "Cruz", cruz),
        ("curitiba.csv", "Curitiba", curitiba),
        ("piaui.csv", "Piauí", piaui),
    ],
)
def test_a_real_list_needs_at_most_its_place(acervo, data, name, place, stated):
    path = data / "lexml" / "lists" / name
    options = [f"--default=locality={place}"] if place else []
    acervo("import", path, "--collection=lista", "--extend-profile", *options)
    spheres = {0: "federal", 1: "estadual", 2: "municipal"}
    published = {
        (law.locality, law.type.rpartition(";")[2], law.number, str(law.year))
        for law in Law.objects.all()
        if law.authority == spheres[law.locality.count(";")]
        or law.authority not in spheres.values()
    }
    wanted = Counter(stated(path))
    wrong = {act: count for act, count in wanted.items() if act not in published}
    print(f"{name}: {wanted.total() - sum(wrong.values())} of {wanted.total()} right")
    assert wanted and sum(wrong.values()) <= 0.02 * wanted.total(), wrong
