"""A law as others cite it: in a bibliography, and in schema.org's terms."""

from typing import Any

from catalog.formats.abnt import Reference, sentence, short_date, surname_in_capitals
from catalog.formats.lexml.force import IN_FORCE
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, SPHERES, TYPE, Vocabulary
from catalog.formats.urn import canonical
from catalog.laws.crosswalk import plain
from catalog.laws.fields import FIELDS


def reference(content: LexmlRecord, title: str, vocabulary: Vocabulary) -> Reference:
    """Write the reference of an act, or of a work of doctrine, under ABNT NBR 6023."""
    urn = canonical(content.urn)
    assert urn is not None
    year = urn.year or "[s. d.]"
    if authors := [plain(text) for text in content.texts_of("DoutrinaAutor")]:
        names = "; ".join(map(surname_in_capitals, authors))
        imprint = next(map(plain, content.texts_of("DoutrinaImprenta")), f"[S. l.: s. n.], {year}")
        return Reference(f"{sentence(names)} ", title.rstrip("."), f". {sentence(imprint)}")
    place, _, state = vocabulary.label(LOCALITY, urn.locality).partition(" - ")
    heading = [f"{place.upper()} ({state})" if state else place.upper()]
    if urn.authority not in SPHERES:
        heading.append(vocabulary.label(AUTHORITY, urn.authority))
    summary = next(map(plain, content.texts_of("Ementa")), "")
    seat = "Brasília, DF" if urn.locality == "br" else place if state else "[S. l.]"
    published = FIELDS["gazette_date"].value(content)
    source = [*FIELDS["gazette"].texts(content), seat, short_date(published) if published else year]
    closing = " ".join(filter(None, [sentence(summary), sentence(", ".join(map(str, source)))]))
    return Reference(" ".join(map(sentence, heading)) + " ", title.rstrip("."), f". {closing}")


def json_ld(content: LexmlRecord, vocabulary: Vocabulary, force: str = "") -> dict[str, Any]:
    """Describe a law in schema.org's terms."""
    urn = canonical(content.urn)
    assert urn is not None
    if any(content.texts_of("DoutrinaTitulo")):
        return {"author": [plain(text) for text in content.texts_of("DoutrinaAutor")]}
    return _details(content, force) | {
        "@type": "Legislation",
        "alternateName": [plain(text) for text in content.texts_of("Apelido")],
        "legislationIdentifier": str(urn),
        "legislationType": vocabulary.label(TYPE, urn.type),
        "legislationDate": urn.date if urn.dates_exist else "",
        "legislationJurisdiction": vocabulary.label(LOCALITY, urn.locality),
        "legislationChanges": [
            {"@type": "Legislation", "legislationIdentifier": link.urn}
            for link in content.relationships
            if link.type in ("altera", "revoga", "revoga.dispositivo")
        ],
        "legislationPassedBy": {
            "@type": "Organization",
            "name": vocabulary.label(AUTHORITY, urn.authority),
        },
    }


def _details(content: LexmlRecord, force: str) -> dict[str, Any]:
    """schema.org knows only in force or not, so `creativeWorkStatus` says why."""
    legal_force = "InForce" if force == IN_FORCE else "NotInForce"
    gazettes = FIELDS["gazette"].texts(content)
    described = {
        "legislationLegalForce": force and f"https://schema.org/{legal_force}",
        "creativeWorkStatus": force,
        "datePublished": FIELDS["gazette_date"].value(content),
        "expires": FIELDS["end_date"].value(content),
        "isPartOf": [{"@type": "PublicationIssue", "name": name} for name in gazettes],
        "author": FIELDS["authors"].texts(content),
        "about": FIELDS["topics"].texts(content),
    }
    return {name: value for name, value in described.items() if value}
