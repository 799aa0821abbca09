import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.formats.lexml import markup
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.naming import build_urn, read_number, suggest_epigraph
from catalog.formats.lexml.vocabulary import Vocabulary
from catalog.formats.urn import Urn

TERMS = Vocabulary(built_in_terms())
PARTS = {"type": "Lei", "year": "2001", "number": "5"}


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("8.078", "8078"),
        ("8.078E+03", "8078"),
        ("Lei nº 8.078", "8078"),
        ("8078.0", "8078"),
        ("5E+00", "5"),
        ("8,078", "8078"),
        ("8078,00", "8078"),
        ("Nº 8.078/90", "8078"),
        ("n. 008078/1990", "8078"),
        ("8 078", "8078"),
        ("2.200-2", "2200-2"),
        ("12-A", "12-a"),
        ("409/98", "409-98"),
    ],
)
def test_numbers(text, number):
    assert read_number(text, "1990-09-11", []) == number


@pytest.mark.parametrize(
    ("parts", "core"),
    [
        ({"authority": "União"}, "br:federal:lei"),
        ({"locality": "SP", "type": "Decretos-Leis"}, "br;sao.paulo:estadual:decreto.lei"),
        (
            {"locality": "São Paulo", "state": "SP", "authority": "Municipal"},
            "br;sao.paulo;sao.paulo:municipal:lei",
        ),
        (
            {"locality": "Ilhéus (Bahia)", "authority": "Câmara de Vereadores"},
            "br;bahia;ilheus:camara.municipal:lei",
        ),
        (
            {"locality": "Xique-Xique/BA", "type": "LC"},
            "br;bahia;xique.xique:municipal:lei.complementar",
        ),
    ],
)
def test_names_become_keys(parts, core):
    assert build_urn(PARTS | parts, TERMS, [])[0].core == core


@pytest.mark.parametrize("text", ["NaN", "n/a", "#DIV/0!", "1.23E+15", "s/n"])
def test_what_a_spreadsheet_leaves_in_place_of_a_number_is_refused(text):
    problems = []
    assert read_number(text, "1990", problems) == ""
    assert [problem.severity for problem in problems] == ["error"]


@pytest.mark.parametrize("place", ["São Paulo", "Atlântida"])
def test_a_city_without_its_state_is_not_guessed(place):
    problems = []
    assert (
        build_urn(PARTS | {"locality": place, "authority": "municipal"}, TERMS, problems)[0] is None
    )
    assert [problem.code for problem in problems] == ["locality-unknown"]


@pytest.mark.parametrize(
    ("name", "epigraph"),
    [
        ("decreto.lei:1943-05-01;5452", "Decreto-Lei nº 5.452, de 1º de maio de 1943"),
        ("medida.provisoria:2001;2200-2", "Medida Provisória nº 2.200-2, de 2001"),
        ("decreto:1991-06-06;seq-sf-1", "Decreto de 6 de junho de 1991"),
    ],
)
def test_the_suggested_epigraph(name, epigraph):
    assert suggest_epigraph(Urn.parse(f"urn:lex:br:federal:{name}"), TERMS) == epigraph


@given(
    st.lists(
        st.sampled_from(["<b>", "</b>", "<p>", "</p>", "<script>", "&", "&lt;", "<", "a", "\r"])
    )
)
def test_any_typed_ementa_becomes_safe_markup_that_can_be_edited_again(pieces):
    stored = markup.from_typed("".join(pieces))
    assert markup.is_valid(stored)
    assert "<script" not in stored
    assert markup.from_typed(markup.to_typed(stored)) == stored
