import pytest

from catalog.formats.citations.finding import find_citations
from catalog.formats.lexml import municipalities
from catalog.formats.lexml.built_in_terms import built_in_terms
from catalog.formats.lexml.naming import keys_for
from catalog.formats.lexml.vocabulary import LOCALITY, Term, Vocabulary
from catalog.formats.states import STATES

TERMS = Vocabulary(built_in_terms())


@pytest.mark.parametrize(
    ("typed", "key", "label"),
    [
        ("Feira de Santana", "bahia;feira.santana", "Feira de Santana - BA"),
        ("ILHEUS BA", "bahia;ilheus", "Ilhéus - BA"),
        ("Sao Joao Dalianca/GO", "goias;sao.joao.d.alianca", "São João d'Aliança - GO"),
        ("Aurora do Pará", "para;aurora.para", "Aurora do Pará - PA"),
        ("Moji-Mirim - SP", "sao.paulo;mogi.mirim", "Mogi Mirim - SP"),
        ("Barreiras", "bahia;barreiras", "Barreiras - BA"),
    ],
)
def test_a_city_is_found_as_typed_and_shown_as_spelt(typed, key, label):
    assert keys_for(LOCALITY, typed, TERMS) == [f"br;{key}"]
    assert TERMS.label(LOCALITY, f"br;{key}") == label


def test_every_municipality_is_found_by_its_label():
    cities = [city for code in STATES for city in municipalities.of_state(code).values()]
    assert len(cities) == 5571
    assert [c.label for c in cities if keys_for(LOCALITY, c.label, TERMS) != [c.key]] == []


def test_a_stored_term_comes_first():
    key = "br;sao.paulo;moji.mirim"
    terms = Vocabulary([*built_in_terms(), Term(LOCALITY, key, "Moji-Mirim - SP")])
    assert keys_for(LOCALITY, "Moji-Mirim", terms) == [key]


def test_suggestions_give_states_before_cities():
    assert TERMS.suggest(LOCALITY, "são paulo")[:2] == ["br;sao.paulo", "br;sao.paulo;sao.paulo"]
    assert TERMS.suggest(LOCALITY, "feira sant")[0] == "br;bahia;feira.santana"
    assert len(TERMS.suggest(LOCALITY, "")) == 1 + len(STATES)


def test_a_citation_finds_a_city_by_its_name_alone():
    [found] = find_citations("a Lei nº 5/2001 do Município de Feira de Santana diz")
    assert found.urn.locality == "br;bahia;feira.santana"
