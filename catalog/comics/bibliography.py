"""A comic for those who cite it: ABNT, and schema.org."""

from typing import Any

from catalog.comics.formats import codes, roles
from catalog.comics.formats.names import in_reading_order, person
from catalog.comics.formats.record import ComicRecord, Credit
from catalog.formats.abnt import Reference, sentence
from catalog.formats.languages import two_letter_code

_PROPERTIES = {
    "aut": "author", "ill": "artist", "clr": "colorist", "cll": "letterer", "drm": "inker",
    "trl": "translator", "edt": "editor", "com": "contributor", "ctb": "contributor",
}  # fmt: skip


def _entry(credit: Credit) -> str:
    """Write a person as ABNT does: `MOORE, Alan`."""
    parts = person(credit.role, credit.name) if credit.name else credit
    if parts.name:
        # With no parts known, the last word is taken for the surname.
        forename, _, surname = parts.name.rpartition(" ")
        parts = credit if "," in parts.name else Credit("", "", forename, surname)
    return parts.name.upper() or ", ".join(filter(None, (parts.surname.upper(), parts.forename)))


def reference(content: ComicRecord) -> Reference:
    """Write a comic's reference under ABNT NBR 6023."""
    people = list(dict.fromkeys(_entry(c) for c in content.credits if c.role in roles.CREATORS))
    authors = sentence(f"{people[0]} et al." if len(people) > 3 else "; ".join(people))
    parts = [
        ": ".join(["[S. l.]", content.publishers[0]]),
        content.volume and f"v. {content.volume}",
        content.number and f"n. {content.number}",
        f"[{content.date[:4]}?]" if content.date_presumed else content.date[:4],
    ]
    title = content.title if content.subtitle else content.title.removesuffix(".")
    subtitle = f": {content.subtitle}" if content.subtitle else ""
    stop = sentence(title + subtitle)[len(title + subtitle) :]
    imprint = ", ".join(filter(None, parts))
    return Reference(authors and f"{authors} ", title, f"{subtitle}{stop} {imprint}.")


def json_ld(content: ComicRecord) -> dict[str, Any]:
    """Describe a comic in schema.org's terms."""
    properties: dict[str, Any] = {
        "@type": ["Book", "ComicStory"] if content.isbns else "ComicIssue",
        "publisher": [{"@type": "Organization", "name": name} for name in content.publishers],
        "inLanguage": [two_letter_code(code) or code for code in content.languages],
        "character": [{"@type": "Person", "name": name} for name in content.characters],
        "isbn": list(content.isbns),
    }
    if content.number and not content.isbns:
        series = {"@type": "ComicSeries", "name": content.title}
        issn = {"issn": codes.hyphenated_issn(content.issns[0])} if content.issns else {}
        properties |= {"issueNumber": content.number, "isPartOf": series | issn}
    for credit in content.credits:
        name = {"@type": "Person", "name": in_reading_order(credit)}
        properties.setdefault(_PROPERTIES[credit.role], []).append(name)
    return {name: value for name, value in properties.items() if value}
