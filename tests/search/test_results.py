import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.records import lookups
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from catalog.search.expressions import And, FacetIs, Not, Or, Words, Years
from catalog.search.results import find_for_admin, search, select
from catalog.search.snippets import Highlighter
from catalog.search.suggestions import suggest
from catalog.search.url_state import SearchState, printable
from tests.support.catalog import published
from tests.support.searching import act, numbers, results


@pytest.fixture
def acts(council):
    return published(
        act(1, "Regula as licitações municipais e o meio ambiente.", on="1990-01-02"),
        act(2, "Altera a Lei 8.078, a lei do ambiente e do meio rural.", on="1995-01-02"),
        act(3, "Cita o Código de Obras: obras, obras e código.", on="2001-01-02"),
        act(10, "Trata de prédios.", on="2010-01-02", Apelido="Código de Obras"),
        act(8078, "Protege o X-Men.", title="Lei nº 8.078 dos X-Men", Indexacao="escola, papel"),
    )


FOUND = {
    "licitacao municipal": {1},
    "meio ambiente": {1, 2},
    '"meio ambiente"': {1},
    "“meio ambiente”": {1},
    '"meio ambiente': {1},
    "ambiente -rural": {1},
    "ambiente NOT rural": {1},
    'ambiente -"meio ambiente"': {2},
    "-ambiente -obra": {8078},
    "ambiente - rural": {2},
    "rural OR prédio": {2, 10},
    "ambiente rural OU licitação": {1, 2},
    "código das obras": {3, 10},
    "licit*": {1},
    "re* li* mu* me* am*": {1},
    "re* li* mu* me* am* lic*": set(),
    "titulo:código": {10},
    "Ementa:código": {3},
    'title:"código de obras"': {10},
    "numero:8.078": {8078},
    "assunto:papéis": {8078},
    "ano:1995": {2},
    "year:1995..2005": {2, 3},
    "ambiente ano:..1991": {1},
    "kind:law rural": {2},
    "meio:rural": {2},
    "xmen": {8078},
    "???": set(),
    "*": {1, 2, 3, 10, 8078},
}


def test_the_search_box_language(acts):
    assert {text: set(numbers(text)) for text in FOUND} == FOUND


def test_numbers_nicknames_and_identifiers_rank_first(acts):
    assert numbers("lei 8078") == numbers("8.078") == [8078, 2]
    assert numbers("codigo de obras") == [10, 3]
    assert numbers("meio ambiente") == [1, 2]
    assert numbers(acts[2].data.urn)[0] == numbers(acts[2].identifier)[0] == 3


def test_records_that_the_text_names_come_first_unless_withdrawn(acts, monkeypatch):
    monkeypatch.setattr(lookups, "by_name", [lambda text: [acts[3].pk, acts[2].pk]])
    assert numbers("rural") == [10, 3, 2]
    withdraw([acts[3]], Origin("admin"))
    assert results("q=rural").count == 2


def test_sorting_and_paging(acts):
    assert numbers(results("")) == numbers(results("sort=newest")) == [8078, 10, 3, 2, 1]
    assert numbers(results("sort=oldest")) == numbers(results("sort=title")) == [1, 2, 3, 10, 8078]
    last = results("sort=title&page_size=2&page=3")
    assert (numbers(last), last.count, last.next, last.previous.page) == ([8078], 5, None, 2)
    assert results("page=400").previous.page == 1


def test_no_input_is_an_error(acts):
    pieces = ['"', "-", "*", ":", " OR ", "NOT ", " ", "ano:", "title:", "urn:lex:", "(", "\\", "a"]

    @settings(max_examples=120, suppress_health_check=list(HealthCheck))
    @given(st.lists(st.sampled_from([*pieces, "obra", "1990", ".."]) | st.text(max_size=4)))
    def check(parts):
        text = printable("".join(parts))
        found = search(SearchState(text), ["kind"])
        assert found.count == len(found.hits)
        assert len(suggest(text).hits) <= 5
        assert "<b>" not in Highlighter(text).snippet(f"<b>{text}")

    check()
    assert set(numbers("obra " * 200)) == {3, 10}
    assert numbers("x" * 999 + "*") == []


def test_did_you_mean_spells_as_the_records_do(acts):
    def corrected(query):
        found = results(query).correction
        return found and found.text

    assert corrected("q=licitasões munisipais") == "licitações municipais"
    assert corrected("q=ementa:ambeinte -rurall") == "ementa:ambiente -rurall"
    assert corrected("q=predios") is None
    assert corrected("q=lei 8079") is None
    assert corrected("q=ambeinte&year_from=2015") is None


def test_suggestions_finish_the_word_and_name_records(acts):
    assert suggest("meio amb").searches == ["meio ambiente"]
    assert suggest("licitaço").searches == ["licitações"]
    assert [hit.record for hit in suggest("codigo de ob").hits] == [acts[3], acts[2]]


def test_what_is_not_public_leaves_no_trace(acts):
    [secret] = published(act(77, "Nomeia Zebedeu.", on="1950-01-02", type="decreto"))
    assert results("q=zebedeo").correction.text == "zebedeu"
    withdraw([secret], Origin("admin"))
    for text in ("zebedeu", "zebed*", "zebedeo", "ano:1950", secret.identifier, secret.data.urn):
        found = search(SearchState(text))
        assert (found.count, found.correction) == (0, None)
    assert suggest("zebe") == ([], [])
    everything = results("")
    assert everything.count == results("q=-inexistente").count == 5
    assert not {"1950", "decreto"} & {v.value for _, each in everything.facets for v in each}
    assert find_for_admin("ZEBEDÊU", "law", None) == [secret.pk]
    assert find_for_admin("zebedeu", "law", []) == find_for_admin("zebedeu", "comic", None) == []


def test_hidden_search_terms_find_but_are_never_shown(council, client):
    published(act(1, DoutrinaOculto="sigiloso reservado"))
    assert numbers("sigiloso") == [1]
    assert suggest("sigil").searches == []
    assert results("q=sigilozo").correction is None
    assert "reservado" not in client.get("/search?q=sigiloso").text


def test_structured_searches(acts):
    either = Or((Words("rural prédios", "summary", "any"), Years(2020, None)))
    found = select(And((either, FacetIs("type", "lei"), Not(Years(None, 1999)))), 1, 5, "oldest")
    assert (found.total, numbers(found)) == (2, [8078])
    assert select(And(), limit=0) == select(And(), offset=10**12) == (5, [])
    assert select(Or((Words("lei", "nowhere"), FacetIs("nothing", "x"), Years(9, 1)))).total == 0


def test_snippets_mark_the_words_as_written_and_escape_the_rest():
    marker = Highlighter("licitacao 8078 bprd -obra de")
    assert marker.marked("<i>Licitações</i> de obra, 8.078/90 & B.P.R.D.") == (
        "&lt;i&gt;<mark>Licitações</mark>&lt;/i&gt; de obra, <mark>8.078</mark>/90 &amp; "
        "<mark>B.P.R.D</mark>."
    )
    snippet = marker.snippet("antes " * 200 + "a licitação 8078" + " depois" * 200)
    assert snippet.startswith("… antes") and snippet.endswith("depois …")
    assert snippet.count("<mark>") == 2
