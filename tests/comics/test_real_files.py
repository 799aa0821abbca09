"""The counts in docs/accuracy.md."""

import pytest

from tests.support.catalog import codes, counts
from tests.support.comics import stored

SOAK = pytest.mark.soak
DEFAULTS = ("publisher=[s.n.]", "date=[2000?]")
LACKS = {"title-missing", "publisher-missing", "date-missing", "date-unreadable"}
# File, published, rejected, skipped; with no default.
FILES = [
    ("comics/batman_graphic_novels.csv", 0, 95, 0),
    pytest.param("comics/bl_comics_unmasked_titles_11col.csv", 14111, 1448, 0, marks=SOAK),
    ("comics/bl_names_27col_EXCERPT.csv", 5, 0, 0),
    ("comics/br_comiclovers_DERIVED.csv", 100, 0, 0),
    ("comics/br_manga_checklist_2017-12.json", 27, 16, 0),
    ("comics/br_manga_volumes.csv", 0, 113, 76),
    ("comics/clz_export_24col_EXCERPT.csv", 6, 0, 1),
    pytest.param("comics/clz_export_9col.csv", 14276, 27, 0, marks=SOAK),
    pytest.param("comics/locg_export.xlsx", 1845, 0, 508, marks=SOAK),
    pytest.param("comics/msu_comic_art_canada_mexico.csv", 1797, 761, 0, marks=SOAK),
    ("comics/xml", 3, 0, 0),
    ("marc", 146, 1, 0),
]


@pytest.mark.any_database
@pytest.mark.parametrize(("name", "published", "rejected", "skipped"), FILES)
def test_only_rows_that_lack_a_required_field_are_rejected(
    acervo, data, name, published, rejected, skipped
):
    arguments = ["import", data / name, "--collection=x"]
    report = acervo(*arguments)
    expected = {"created": published, "rejected": rejected, "skipped": skipped}
    assert counts(report) == {result: count for result, count in expected.items() if count}
    assert set(codes(report)) <= LACKS
    again = acervo(*arguments, *(f"--default={each}" for each in DEFAULTS))
    assert (again["unchanged"], again["updated"]) == (published, 0)
    assert set(codes(again)) <= {"title-missing"}


@pytest.mark.any_database
def test_accents_survive_every_character_set(acervo, data):
    acervo("import", data / "marc", "--collection=x")
    text = " ".join(record.content for record in stored())
    for words in ("A África de dona Biá", "Escritos políticos", "El Áncora Editores", "老子说"):
        assert words in text
    assert "\ufffd" not in text
