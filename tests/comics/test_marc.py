import pytest
from pymarc import Field, Indicators, Record, Subfield, record_to_xml

from catalog.comics.formats.names import heading
from tests.support.catalog import codes, counts
from tests.support.comics import dublin_core, stored

# The values of the profile's Figura 18.
MAFALDA = [
    ("020", "  ", "$a8533610610 (enc.)$c77,70"),
    ("092", "  ", "$aIV-2,4,39/INF$dF"),
    ("100", "0 ", "$aQuino,$d1932-"),
    ("245", "10", "$aMafalda vai embora /$cQuino ; [coordenação da tradução Monica Stahel]. -"),
    ("260", "  ", "$aSão Paulo :$bMartins Fontes,$c1999."),
    ("300", "  ", "$a48p. :$bil. col. ;$c29cm. -"),
    ("440", " 1", "$a(Álbuns da Mafalda ;$v11)"),
    ("500", "  ", "$aTexto em quadrinhos."),
    ("650", "04", "$aHistórias em quadrinhos."),
    ("852", "  ", "$aDRG$cEstante 9"),
]
FIXED = "100011s1999    spba          000 0 por d"
MARC8 = {"ã": "\xe4a", "ç": "\xf0c", "Á": "\xe2A", "ó": "\xe2o"}


def mafalda(number="1"):
    record = Record(force_utf8=True)
    record.add_field(Field("001", data=number), Field("008", data=FIXED))
    for tag, indicators, text in MAFALDA:
        subfields = [Subfield(part[0], part[1:]) for part in text.split("$")[1:]]
        record.add_field(Field(tag, Indicators(*indicators), subfields))
    return record


def legacy(leader_says, charset):
    """Encoded by hand, so that the stated lengths are wrong too."""
    text = mafalda().as_marc().decode()
    text = text.translate(str.maketrans(MARC8)) if charset == "marc8" else text
    return (text[:9] + leader_says + text[10:]).encode("utf-8" if charset == "utf8" else "latin-1")


def on_screen():
    lines = ["LDR 00694cam0022002177 4500", "001 1", f"008 {' '.join(FIXED.split())}"]
    for tag, indicators, text in MAFALDA:
        parts = " ".join(f"|{part[0]} {part[1:]}" for part in text.split("$")[1:])
        lines.append(f"{tag} {indicators.replace(' ', '_')} {parts}")
    return "\n".join(lines).encode()


FORMS = {
    "UTF-8": lambda: mafalda().as_marc(),
    "MARC-8": lambda: legacy(" ", "marc8"),
    "MARC-8 labelled UTF-8": lambda: legacy("a", "marc8"),
    "Latin-1 labelled UTF-8": lambda: legacy("a", "latin"),
    "Latin-1 labelled MARC-8": lambda: legacy(" ", "latin"),
    "UTF-8 labelled MARC-8": lambda: legacy(" ", "utf8"),
    "MARCXML": lambda: record_to_xml(mafalda(), namespace=True),
    "MARCXML without namespace": lambda: record_to_xml(mafalda()),
    "mrk": lambda: str(mafalda()).replace("Á", "{acute}A").replace("\n", "\r\n").encode("cp1252"),
    "screen": on_screen,
}


@pytest.mark.parametrize("form", FORMS)
def test_mafalda_gives_the_values_of_quadro_9(acervo, tmp_path, form):
    (tmp_path / "file").write_bytes(FORMS[form]())
    report = acervo("import", tmp_path / "file", "--collection=bn")
    assert counts(report) == {"created": 1}
    assert ("marc-mislabelled" in codes(report, "warning")) == ("labelled" in form)
    assert dublin_core(stored()[0]) == {
        "identifier": ["bn-1"],
        "title": ["Mafalda vai embora"],
        "creator": ["Quino"],
        "publisher": ["Martins Fontes"],
        "date": ["1999"],
        "language": ["por"],
        "coverage": ["bra"],
        "format": ["48 p.", "29 cm", "color."],
        "relation": ["8533610610"],
        "description": ["Texto em quadrinhos.", "Série: Álbuns da Mafalda ; 11"],
        "type": ["Text", "Image"],
        "source": ["bn"],
    }


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[:200], lambda data: data[:30] + b"xx" + data[32:], lambda data: b"junk\x1d"],
)
@pytest.mark.parametrize("position", [0, 1, 2])
def test_one_bad_record_does_not_stop_the_file(acervo, tmp_path, damage, position):
    records = [mafalda(str(number)).as_marc() for number in range(3)]
    records[position] = damage(records[position])
    (tmp_path / "file.mrc").write_bytes(b"\r\n".join(records))
    report = acervo("import", tmp_path / "file.mrc")
    assert counts(report) == {"created": 2, "rejected": 1}
    assert [(p["code"], p["row"]) for p in report["problems"]] == [("marc-damaged", position + 1)]


def test_parts_roles_and_characters(acervo, tmp_path):
    (tmp_path / "file.mrk").write_text(
        "=LDR  00000nam a2200000 i 4500\n"
        "=020  \\\\$a9781582406725$q(pbk.)$c{dollar}9.99\n"
        "=022  \\\\$a0317-8471\n"
        "=041  1\\$aeng$hjpn\n"
        "=245  14$aThe walking dead.$n[Vol. 1],$pDays gone bye /$cby someone.\n"
        "=264  \\4$c©2007\n"
        "=264  \\1$aOrange :$bImage Comics,$c[2008]\n"
        "=300  \\\\$a4, 93 pages :$bblack and white ;$c22 x 28 cm\n"
        "=600  10$aGrimes, Rick$c(Fictitious character)$vComic books, strips, etc.\n"
        "=600  00$aLaozi.\n"
        "=700  1\\$aJones, Malcolm,$cIII,$epenciller,$einker.\n"
        "=700  1\\$aHaynie, Steve.$4ltr\n"
        "=710  2\\$aImage Comics.\n"
    )
    acervo("import", tmp_path / "file.mrk", "--default=collector=Gibiteca")
    (record,) = stored()
    found = record.data
    assert record.label == "The walking dead: Days gone bye (1)"
    assert (found.date, found.date_presumed, found.languages) == ("2008", True, ("eng",))
    assert (found.pages, found.height, found.colour) == (93, 22, "p&b")
    assert (found.isbns, found.notes) == (("9781582406725",), ("ISSN 0317-8471",))
    assert found.characters == ("Rick Grimes",)
    assert [(each.role, heading(each)) for each in found.credits] == [
        ("ill", "Jones, Malcolm, III"), ("drm", "Jones, Malcolm, III"), ("cll", "Haynie, Steve"),
    ]  # fmt: skip
