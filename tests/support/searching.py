"""Searching the catalog inside the test process."""

from django.http import QueryDict
from lxml import html

from catalog.formats.lexml.record import Text
from catalog.search.results import search
from catalog.search.url_state import SearchState
from tests.support.catalog import CITY, law


def act(number, summary="Dispõe sobre a feira livre.", *, on="2020-03-04", **parts):
    """Other keywords are `place`, `type`, `title`, and LexML text elements."""
    urn = f"urn:lex:{parts.pop('place', CITY)}:municipal:{parts.pop('type', 'lei')}:{on};{number}"
    title = parts.pop("title", f"Lei nº {number}")
    texts = {"Epigrafe": title, "Ementa": summary} | parts
    return law(number, urn=urn, texts=tuple(Text(*each) for each in texts.items()))


def results(query):
    return search(SearchState.from_query(QueryDict(query)))


def titles(text):
    return [hit.record.label for hit in search(SearchState(text)).hits]


def numbers(found):
    """Of the acts that a search's text or Results finds, in order."""
    found = search(SearchState(found)) if isinstance(found, str) else found
    return [int(hit.document.numbers[0]) for hit in found.hits]


def facet(found, name):
    return {v.value: v.total for each, values in found.facets if each.name == name for v in values}


def page_at(client, path, status=200, **options):
    response = client.get(path, **options)
    assert response.status_code == status
    return html.fromstring(response.text)


def texts(page, selector):
    return [" ".join(each.text_content().split()) for each in page.cssselect(selector)]
