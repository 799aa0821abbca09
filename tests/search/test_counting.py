import pytest
from django.http import QueryDict

from catalog.search import facet_counts, sync
from catalog.search.results import facet_values, search
from catalog.search.url_state import SearchState
from tests.support.catalog import CITY, published
from tests.support.searching import act, facet, numbers, results

CAPITAL, SOUTH = "br;sao.paulo;sao.paulo", "br;parana;curitiba"


@pytest.fixture
def acts(council):
    return published(
        act(1, on="1990-01-02"),
        act(2, on="1991-01-02", type="decreto"),
        act(3, on="2000-01-02", place=CAPITAL),
        act(4, on="2000-01-02", place=SOUTH, type="resolucao"),
        act(5, "Outro assunto.", on="2010-01-02", place=SOUTH),
    )


def test_values_of_one_facet_are_alternatives_and_keep_their_counts(acts):
    found = results("q=feira livre&type=lei&type=decreto&locality=br;bahia")
    assert sorted(numbers(found)) == [1, 2]
    assert facet(found, "type") == {"lei": 1, "decreto": 1}
    assert facet(found, "locality") == {
        "br": 3, "br;bahia": 2, CITY: 2, "br;sao.paulo": 1, CAPITAL: 1
    }  # fmt: skip


def test_each_count_is_what_choosing_the_value_gives(acts):
    found = results("-type=decreto&year_from=1995")
    checked = [v for each, values in found.facets if each.name != "year" for v in values]
    assert len(checked) > 8
    assert [search(v.toggled, []).count for v in checked] == [v.total for v in checked]
    assert [search(v.excluding, []).count for v in checked] == [3 - v.total for v in checked]


def test_choosing_below_or_above_a_choice_replaces_it():
    state = SearchState(filters=(("locality", "br;bahia"), ("locality", SOUTH)))
    assert state.toggled("locality", CITY).chosen("locality") == [SOUTH, CITY]
    assert state.toggled("locality", "br").chosen("locality") == ["br"]


def test_the_url_holds_the_whole_state():
    state = SearchState(
        'a&b "c"', (("type", "a;b"),), 3, (("kind", "law"),), 1990, 2000, "title", 5
    )
    assert SearchState.from_query(QueryDict(state.query_string[1:])) == state
    nonsense = QueryDict("page=-1&sort=x&year_from=²&page_size=0&type=&other=1&q=%00")
    assert SearchState.from_query(nonsense) == SearchState()


@pytest.mark.parametrize("text", ["feira", "feir*"], ids=["value by value", "all at once"])
def test_counts_are_exact_when_a_value_is_rare_in_one_segment(council, monkeypatch, text):
    """Each segment reports only its own most frequent values."""
    monkeypatch.setattr(facet_counts, "_request", lambda name: {"size": 1, "segment_size": 2})
    monkeypatch.setattr(facet_counts, "LARGE", 1)
    batches = [["lei"] * 5, ["lei", *[f"tipo{letter}" for letter in "abcdefgh"] * 2]]
    for year, batch in enumerate(batches, 1990):
        published(*(act(n, type=name, on=year) for n, name in enumerate(batch, 1)))
        sync.catch_up()
    assert facet(results(f"q={text}&type=tipoh"), "type") == {"lei": 6, "tipoh": 2}


@pytest.mark.parametrize("most_listed", [2, 10_000])
def test_a_long_facet_is_searched_without_accents(acts, monkeypatch, most_listed):
    monkeypatch.setattr(facet_counts, "MOST_LISTED", most_listed)
    found = facet_values(SearchState(), "locality", "SÃO pau")
    assert {each.value: each.total for each in found} == {"br;sao.paulo": 1, CAPITAL: 1}


def test_a_tree_is_counted_at_every_depth(council):
    places = ["br", CITY, f"{CITY};sede", f"{CITY};sede;centro", f"{CITY};sede;centro"]
    published(*(act(n, place=place) for n, place in enumerate(places, 1)))
    assert facet(results("q=feira"), "locality") == {
        "br": 5, "br;bahia": 4, CITY: 4, f"{CITY};sede": 3, f"{CITY};sede;centro": 2
    }  # fmt: skip
