"""What a thesis needs in order to be published, and the repairs that all input gets."""

import datetime
import re
from collections.abc import Iterator

import msgspec
from msgspec.structs import replace

from catalog.formats.dates import exists, unreadable_date
from catalog.formats.links import is_web_address
from catalog.formats.problems import Problem, error, warning
from catalog.theses.formats.cpf import without_cpf
from catalog.theses.formats.degrees import DEGREES
from catalog.theses.formats.record import Text, ThesisRecord
from catalog.theses.formats.texts import likely_language, short_code
from catalog.theses.formats.values import unknown_language

_DATE = re.compile(r"([0-9]{4})(?:-(?!00)([0-9]{2})(?:-(?!00)([0-9]{2}))?)?")


def repaired(thesis: ThesisRecord, problems: list[Problem]) -> ThesisRecord:
    """Remove CPF numbers, and fill in the languages that were not given."""
    encoded = msgspec.json.encode(thesis).decode()
    if (cleaned := without_cpf(encoded, bare=False)) != encoded:
        thesis = msgspec.json.decode(cleaned, type=type(thesis))
        problems.append(warning("cpf-removed", "", "A CPF number was removed."))
    language = short_code(thesis.language) or thesis.language
    if not language and thesis.titles:
        language = thesis.titles[0].language or likely_language(thesis.title)
        if language:
            problems.append(
                warning(
                    "language-presumed",
                    "language",
                    "Where no language is given, the title's is taken: here, {language}.",
                    language=language,
                )
            )

    def labelled(text: Text, expected: str) -> Text:
        return text if text.language else Text(text.value, likely_language(text.value, expected))

    titles = [labelled(title, "" if n else language) for n, title in enumerate(thesis.titles)]
    abstracts = [labelled(text, language) for text in thesis.abstracts]
    return replace(thesis, language=language, titles=tuple(titles), abstracts=tuple(abstracts))


def check(thesis: ThesisRecord) -> Iterator[Problem]:
    """Find what is missing from a thesis, or is invalid in it."""
    if not thesis.title.strip():
        yield error("title-missing", "title", "Give the title.")
    if not any(author.name.strip() for author in thesis.authors):
        yield error("author-missing", "author", "Give the author, as Surname, Forename.")
    for position, person in enumerate(thesis.committee):
        if not person.name.strip():
            yield error("name-missing", "", "Give the person's name.").at("committee", position)
    if thesis.degree and thesis.degree not in DEGREES:
        yield error(
            "degree-invalid",
            "degree",
            "“{value}” is not a degree. Use one of: {names}.",
            value=thesis.degree,
            names=", ".join(DEGREES),
        )
    if thesis.language and not short_code(thesis.language):
        yield unknown_language(thesis.language)
    yield from _check_date(thesis.date)
    for position, file in enumerate(thesis.files):
        if not is_web_address(file.url):
            yield warning(
                "url-not-web",
                "",
                "“{url}” is not a web address, so it is shown as text.",
                url=file.url,
            ).at("url", position)


def _check_date(date: str) -> Iterator[Problem]:
    found = _DATE.fullmatch(date)
    if not date:
        yield warning(
            "date-missing",
            "date",
            "There is no date or year. Without one the thesis is not served as ETD-MS.",
        )
    elif not (found and exists(*(int(part or 0) for part in found.groups()))):
        yield unreadable_date(date).problem.at("date")
    elif int(found[1]) > datetime.date.today().year + 1:
        yield warning("date-future", "date", "The date {value} is in the future.", value=date)
