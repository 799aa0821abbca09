import pytest

from catalog.comics.formats import numbers
from catalog.comics.formats.draft import Draft
from catalog.comics.formats.names import heading, in_reading_order, read_credits
from catalog.comics.formats.publication_dates import read_publication_date
from catalog.comics.formats.record import ComicRecord, Credit
from catalog.comics.formats.roles import role_code
from catalog.comics.formats.titles import full_title, read_papuq_title, read_title, without_isbd
from catalog.formats.problems import InputError


def test_issue_numbers_sort_naturally():
    order = ["-1", "0", "½", "1", "1A", "1.5", "2", "10", "23.1A", "50/491", "1.000", "HC", ""]
    assert sorted(sorted(order), key=numbers.number_order) == order
    assert numbers.number_order("1/2") == numbers.number_order("½")
    assert numbers.number_key("012") == numbers.number_key("12") != numbers.number_key("-12")


def test_ranges_and_gaps():
    held = [*map(str, range(1, 13)), "14A", "17", "18-19", "20", "20"]
    assert (numbers.ranges(held), numbers.gaps(held)) == ("1-12, 14, 17-20", "13, 15-16")
    assert numbers.ranges(["2", "TP", "1/2", "-1", "1", ""]) == "-1, 1/2, 1-2, TP"
    assert numbers.gaps(["1", "2.1", "3"]) == "2"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Batman, 12, v.3", ("Batman", "", "3", "12")),
        ("Batman, v. 3, n. 12", ("Batman", "", "3", "12")),
        ("Batman v3 #12", ("Batman", "", "3", "12")),
        ("Batman #12, vol. 3", ("Batman", "", "3", "12")),
        ("Batman (3) #12", ("Batman", "", "3", "12")),
        ("Tex nº 100", ("Tex", "", "", "100")),
        ("Batman #12: Eu sou suicida", ("Batman", "Eu sou suicida", "", "12")),
        ("Saga Vol. 2: Dois", ("Saga", "Dois", "2", "")),
        ("100 Bullets : Brother Lono", ("100 Bullets", "Brother Lono", "", "")),
        ("Homem-Aranha 2099", ("Homem-Aranha 2099", "", "", "")),
        ("Paris, 1968", ("Paris, 1968", "", "", "")),
        ("Kaiju No. 8", ("Kaiju No. 8", "", "", "")),
        ("#1", ("#1", "", "", "")),
    ],
)
def test_titles_give_up_their_parts(text, parts):
    assert read_title(text)[:4] == parts


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Batman: Ano Um (3) #12", ("Batman", "Ano Um", "3", "12")),
        ("Batman #4A (507)", ("Batman", "", "", "4A (507)")),
        ("Maus (edição completa)", ("Maus (edição completa)", "", "", "")),
        ("Akira (2)", ("Akira", "", "2", "")),
    ],
)
def test_papuq_titles_both_ways(text, parts):
    title, subtitle, volume, number = parts
    assert full_title(ComicRecord(title, subtitle, volume=volume, number=number)) == text
    assert read_papuq_title(text)[:4] == parts


@pytest.mark.parametrize(
    ("text", "bare"),
    [("Mafalda /", "Mafalda"), ("Marvel, Inc.,", "Marvel, Inc."), ("B.P.R.D.", "B.P.R.D."),
     ("Tex. -", "Tex"), ("[s.n.],", "[s.n.]"), ("[Abril,", "Abril"), ("E agora...", "E agora...")],
)  # fmt: skip
def test_isbd_punctuation(text, bare):
    assert without_isbd(text) == bare


@pytest.mark.parametrize(
    ("cell", "people"),
    [
        ("Romita, Jr.", ["Romita, Jr."]),
        ("John S. Romita, Jr., Klaus Janson", ["John S. Romita, Jr.", "Klaus Janson"]),
        ("Romita, Jr., John", ["Romita, John, Jr."]),
        ("James Tynion, IV | Quino", ["James Tynion, IV", "Quino"]),
        ("Moore, Alan", ["Moore, Alan"]),
        ("Moore, Alan; Gibbons, Dave", ["Moore, Alan", "Gibbons, Dave"]),
        ("Moore, Alan and Gibbons, Dave", ["Moore, Alan", "Gibbons, Dave"]),
        ("Sousa, Mauricio de", ["Sousa, Mauricio de"]),
        ("Naoki Urasawa, Osamu Tezuka", ["Naoki Urasawa", "Osamu Tezuka"]),
        ("Stan Lee, Jack Kirby e Steve Ditko", ["Stan Lee", "Jack Kirby", "Steve Ditko"]),
        ("Goscinny & Uderzo", ["Goscinny", "Uderzo"]),
        ("João Costa e Silva", ["João Costa e Silva"]),
        ('Morris, 1923-2001. http://example.org/1;"Bell, Anthea."', ["Morris", "Bell, Anthea"]),
        ("Wells, H. G. (Herbert George), 1866-1946 [person]", ["Wells, H. G."]),
    ],
)
def test_lists_of_people(cell, people):
    assert [heading(credit) for credit in read_credits(cell, "aut")] == people


def test_roles_beside_names():
    cell = "Ino, artist ; author [person] ; Lua, Ltd [organisation] ; Kane, Mo, translator [person]"
    assert [(c.role, heading(c)) for c in read_credits(cell, "ctb")] == [
        ("ill", "Ino"), ("aut", "Ino"), ("ctb", "Lua, Ltd"), ("trl", "Kane, Mo"),
    ]  # fmt: skip
    assert [c.role for c in read_credits("Ana Reis (roteiro), Rui Sá (cores)", "")] == [
        "aut",
        "clr",
    ]
    assert in_reading_order(Credit("ill", "Romita, John, Jr.")) == "John Romita, Jr."


def test_relator_codes_with_their_misprints():
    written = "cil c11 ltr ink pnc ilu Balonista Arte-final penciller. xyz"
    assert list(map(role_code, written.split())) == [
        "cll", "cll", "cll", "drm", "ill", "ill", "cll", "drm", "ill", "",
    ]  # fmt: skip
    assert (role_code("colour artist"), role_code("cover artist")) == ("clr", "ctb")


@pytest.mark.parametrize(
    ("text", "date", "presumed"),
    [
        ("Jun 10, 2015", "2015-06-10", False),
        ("Jan 1986", "1986-01", False),
        ("Jan/Feb 1986", "1986-01", False),
        ("1986-00-00", "1986", False),
        ("2019-10-13 00:00:00+00", "2019-10-13", False),
        ("1986-87", "1986", False),
        ("©1988-", "1988", False),
        ("c2002.", "2002", False),
        ("[1981?]", "1981", True),
        ("[between 1950 and 1959?]", "1950", True),
        ("708 [1948]", "1948", True),
        ("[199-]", "1990", True),
        ("[19--?]", "1900", True),
        ("-1984", "1984", True),
    ],
)
def test_dates_keep_precision_and_doubt(text, date, presumed):
    assert read_publication_date(text, [])[:2] == (date, presumed)


@pytest.mark.parametrize("text", ["31/02/1990", "21 cm", "1990-13-01"])
def test_what_is_no_date(text):
    with pytest.raises(InputError):
        read_publication_date(text, [])


@pytest.mark.parametrize(
    ("field", "text", "values", "warnings"),
    [
        ("isbn", "ISBN 85-336-1061-0 (enc.)", {"isbns": ("8533610610",)}, []),
        ("isbn", "785108459", {"isbns": ("0785108459",)}, ["code-zeros"]),
        ("isbn", "9.78163E+12", {}, ["isbn-ruined"]),
        ("isbn", "9,78163E+12", {}, ["isbn-ruined"]),
        ("isbn", "8533610611", {}, ["isbn-unreadable"]),
        ("isbn", "0317-8471", {"issns": ("03178471",)}, []),
        ("isbn", "8533610610 ; 0317-8471", {"isbns": ("8533610610",), "notes": ("ISSN 0317-8471",)},
         ["issn-moved"]),
        ("barcode", "75960604233300111", {}, []),
        ("barcode", "978140121555251999", {"isbns": ("9781401215552",)}, []),
        ("number", "Edição Única", {}, []),
        ("number", "v2#1", {"volume": "2", "number": "1"}, []),
        ("number", "2024-02-01", {}, ["number-ruined"]),
        ("pages", "0", {}, []),
        ("pages", "1.024", {"pages": 1024}, []),
        ("pages", "1,024.0", {"pages": 1024}, []),
        ("pages", "1 024", {"pages": 1024}, []),
        ("number", "12.0", {"number": "12"}, []),
        ("number", "1.50", {"number": "1.50"}, []),
        ("isbn", "9,788,573,515,473", {"isbns": ("9788573515473",)}, []),
        ("pages", "muitas", {}, ["pages-unreadable"]),
        ("height", "13,7 x 20,5 cm", {"height": 20.5}, []),
        ("height", "26,4 x 17,2 x 1,2 cm", {"height": 26.4}, []),
        ("height", "260 mm", {"height": 26.0}, []),
        ("colour", "Preto e branco", {"colour": "p&b"}, []),
        ("language", "Português/Inglês", {"languages": ("por", "eng")}, []),
        ("language", "pt, marciano", {"languages": ("por",)}, ["language-unreadable"]),
        ("country", "Atlântida", {}, ["country-unreadable"]),
    ],
)  # fmt: skip
def test_a_damaged_value_costs_only_itself(field, text, values, warnings):
    draft = Draft()
    draft.add(field, text)
    reading = draft.finish({})
    assert reading.record == ComicRecord(**values)
    assert [(p.severity, p.code) for p in reading.problems] == [("warning", c) for c in warnings]
