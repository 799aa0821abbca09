"""Sample comics. The collectors are invented, and so is the series that has covers.

The other titles are real, and their dates approximate.
"""

from collections.abc import Iterator
from typing import Any

from catalog.comics.collectors import enrol
from catalog.comics.demo_covers import TITLE, demo_cover
from catalog.comics.formats.record import BLACK_AND_WHITE, COLOUR, ComicRecord, Credit
from catalog.formats.attachments import with_attachments
from catalog.records.models import Collection
from catalog.records.submissions import Submission

_COLLECTORS = {
    "demo-lia": ("Lia (colecionadora fictícia)", "lia@example.org"),
    "demo-bento": ("Bento (colecionador fictício)", ""),
    "demo-gibiteca": ("Gibiteca da Praça (fictícia)", "gibiteca@example.org"),
}


def _by(writer: str, illustrator: str = "") -> tuple[Credit, ...]:
    names = (("aut", writer), ("ill", illustrator or writer))
    return tuple(
        Credit(role, "", *name.split("/")) if "/" in name else Credit(role, name)
        for role, name in names
    )


_BRAZIL: dict[str, Any] = {"languages": ("por",), "country": "bra"}
_USA: dict[str, Any] = {"languages": ("eng",), "country": "usa", "colour": COLOUR, "height": 26.0}
# What the numbers share; the year and month of number 1 of a monthly; who holds which.
_SERIES: list[tuple[dict[str, Any], tuple[int, int], dict[str, list[int]]]] = [
    (_BRAZIL | {"title": "Mônica", "publishers": ("Abril",), "credits": _by("Mauricio de/Sousa"), "characters": ("Mônica", "Cebolinha", "Cascão", "Magali"), "colour": COLOUR},
     (1970, 5), {"demo-lia": [*range(1, 13), 14, 17, 18, 19, 20], "demo-gibiteca": [1, 2, 3, 12, 22]}),
    (_BRAZIL | {"title": "Pererê", "publishers": ("O Cruzeiro",), "credits": _by("Ziraldo"), "characters": ("Saci Pererê", "Tininim"), "colour": COLOUR},
     (1960, 10), {"demo-gibiteca": [1, 2, 3], "demo-bento": [2]}),
    (_BRAZIL | {"title": "Tex", "publishers": ("Vecchi",), "credits": _by("Gianluigi/Bonelli", "Aurelio/Galleppini"), "characters": ("Tex Willer", "Kit Carson"), "colour": BLACK_AND_WHITE},
     (1971, 2), {"demo-bento": [1, 2, 3, 4, 7, 8]}),
    (_USA | {"title": "Batman", "volume": "3", "publishers": ("DC Comics",), "credits": _by("Tom/King", "Mikel/Janín"), "characters": ("Batman", "Catwoman")},
     (2016, 4), {"demo-bento": [9, 10, 11, 12, 13], "demo-lia": [12]}),
    (_USA | {"title": "Watchmen", "publishers": ("DC Comics",), "credits": (*_by("Alan/Moore", "Dave/Gibbons"), Credit("clr", "", "John", "Higgins")), "characters": ("Rorschach", "Doctor Manhattan")},
     (1986, 9), {"demo-gibiteca": [1, 2, 3, 4, 6]}),
    (_BRAZIL | {"title": TITLE, "publishers": ("Editora Imaginária (fictícia)",), "colour": COLOUR},
     (2024, 1), {"demo-lia": [1, 2, 3, 5, 6, 7]}),
]  # fmt: skip
# Number 6 shows how an issue with no cover looks.
_WITH_COVERS = (1, 2, 3, 5, 7)
_BOOKS = [
    (ComicRecord("Mafalda vai embora", publishers=("Martins Fontes",), date="1999", isbns=("8533610610",), pages=48, height=29.0, colour=COLOUR, credits=_by("Quino"), characters=("Mafalda",), **_BRAZIL), ["demo-lia", "demo-gibiteca"]),
    (ComicRecord("Astérix le Gaulois", publishers=("Dargaud",), date="1961", languages=("fre",), country="fra", colour=COLOUR, credits=_by("René/Goscinny", "Albert/Uderzo"), characters=("Astérix", "Obélix")), ["demo-gibiteca"]),
    (ComicRecord("Angola Janga", "uma história de Palmares", publishers=("Veneta",), date="2017", colour=BLACK_AND_WHITE, credits=_by("Marcelo/D'Salete"), **_BRAZIL), ["demo-lia", "demo-bento"]),
]  # fmt: skip


def demo_comics() -> Iterator[Submission]:
    """Create the sample collectors, and yield their comics."""
    collections = {}
    for slug, (name, email) in _COLLECTORS.items():
        collections[slug] = Collection.objects.create_named(name, slug)
        contacts = enrol(name, collections[slug]).contacts
        contacts.create(type="phone", value="+55 (11) 5555-0100")
        if email:
            contacts.create(type="email", value=email, public=True)
    for shared, (year, month), held in _SERIES:
        for slug, numbers in held.items():
            for number in numbers:
                date = str(year + (month + number - 2) // 12)
                issue = ComicRecord(number=str(number), date=date, date_presumed=True, **shared)
                if issue.title == TITLE and number in _WITH_COVERS:
                    issue = with_attachments(issue, [demo_cover(number)])
                yield Submission("comic", issue, collection=collections[slug])
    for book, holders in _BOOKS:
        yield from (Submission("comic", book, collection=collections[slug]) for slug in holders)
