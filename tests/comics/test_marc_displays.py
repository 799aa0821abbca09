"""MARC as catalogs show it, and characters that MARC-8 lacks."""

import pytest
from pymarc import Field, Indicators, Record, Subfield

from catalog.comics.formats.record import Credit
from catalog.formats.marc.record import with_characters
from tests.support.catalog import counts
from tests.support.comics import stored

ALIGNED = """\
LEADER 00000nam  2200229Ia 4500
001    4711
008    060725m20069999nyua          000 c eng d
100 1  Lima, Ana,|d1970-
245 10 Night heron :|bthe marsh /|cAna Lima
260    New York :|bHeron Press,|cc2006-
300    48 p. :|bcol. ill. ;|c26 cm
500    12 issues at $2 each, sold
       by post
650  0 Herons|vComic books, strips, etc.
"""
COLLAPSED = "\n".join(" ".join(line.split()) for line in ALIGNED.splitlines())


@pytest.mark.parametrize("text", [ALIGNED, COLLAPSED, COLLAPSED.replace("|", " ‡")])
def test_a_display_with_no_code_before_the_first_subfield(acervo, tmp_path, text):
    (tmp_path / "screen.txt").write_text(f"```\n{text}\n{text.replace('4711', '4712')}\n```")
    assert counts(acervo("import", tmp_path / "screen.txt", "--collection=x")) == {"created": 2}
    comic = stored()[0].data
    assert (comic.title, comic.subtitle) == ("Night heron", "the marsh")
    assert (comic.publishers, comic.date) == (("Heron Press",), "2006")
    assert (comic.languages, comic.country, comic.pages, comic.height) == (("eng",), "usa", 48, 26)
    assert comic.credits == (Credit("aut", forename="Ana", surname="Lima"),)
    assert "12 issues at $2 each, sold by post" in comic.notes


def test_the_profiles_own_display(acervo, tmp_path, data):
    profile = (data.parent / "specs" / "papuq.txt").read_text()
    (tmp_path / "screen.txt").write_text(profile[profile.index("LEADER 0") :].partition("```")[0])
    assert counts(acervo("import", tmp_path / "screen.txt", "--collection=x")) == {"created": 1}
    comic = stored()[0].data
    assert (comic.title, comic.publishers) == ("Justice League unlimited", ("DC Comics",))
    assert (comic.date, comic.languages, comic.country) == ("2006", ("eng",), "usa")


def test_character_references(acervo, tmp_path):
    record = Record()
    title = [Subfield("a", "Tatu &#x2013; n&#x00BA; especial")]
    record.add_field(Field("245", Indicators("0", "0"), title))
    record.add_field(Field("260", subfields=[Subfield("b", "Lua"), Subfield("c", "1990")]))
    data = record.as_marc()
    (tmp_path / "a.mrc").write_bytes(data[:9] + b" " + data[10:])
    acervo("import", tmp_path / "a.mrc", "--collection=x")
    assert stored()[0].data.title == "Tatu – nº especial"


@pytest.mark.parametrize("text", ["&#x001F;", "&#xD800;", "&#xFFFFFF;", "&#xFFFF;", "&amp;"])
def test_a_reference_to_no_character_stays(text):
    assert with_characters(text) == text
