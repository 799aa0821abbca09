"""A law as others cite it: in a bibliography, and in schema.org's terms."""

from typing import Any

from catalog.formats.abnt import Reference, sentence, surname_in_capitals
from catalog.formats.lexml.record import LexmlRecord
from catalog.formats.lexml.vocabulary import AUTHORITY, LOCALITY, SPHERES, TYPE, Vocabulary
from catalog.formats.urn import canonical
from catalog.laws.crosswalk import plain

# For these the jurisdiction alone is the author.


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
    closing = " ".join(filter(None, [sentence(summary), sentence(f"{seat}, {year}")]))
    return Reference(" ".join(map(sentence, heading)) + " ", title.rstrip("."), f". {closing}")


def json_ld(content: LexmlRecord, vocabulary: Vocabulary) -> dict[str, Any]:
    """Describe a law in schema.org's terms."""
    urn = canonical(content.urn)
    assert urn is not None
    if any(content.texts_of("DoutrinaTitulo")):
        return {"author": [plain(text) for text in content.texts_of("DoutrinaAutor")]}
    return {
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
