"""One request to the resolver, from its parameters to the records and copies that answer it."""

import re
from dataclasses import dataclass, field

from django.http import QueryDict
from django.utils.translation import gettext as _

from catalog.formats.dates import read_date
from catalog.formats.lexml.vocabulary import LOCALITY, TYPE
from catalog.formats.problems import InputError
from catalog.formats.urn import Urn, canonical, make_word
from catalog.formats.urn_suffixes import IN_FORCE_ON
from catalog.laws.copies import Copy, copies_of
from catalog.laws.models import Law
from catalog.laws.works import live_laws
from catalog.profiles.terms import current_vocabulary
from catalog.search.results import search
from catalog.search.url_state import SearchState
from resolver.resolution.found import BROADER, EXACT, NONE, SEARCH, Found
from resolver.resolution.lookup import look_up

# `format` names one of these, or else the format of the copies wanted.
REPRESENTATIONS = {"json": "application/json", "jsonld": "application/ld+json"}
_LONGEST_SEARCH = 300


@dataclass
class Resolution:
    text: str
    found: Found
    copies: list[Copy] = field(default_factory=list)
    day: str = ""
    search_words: str = ""

    @property
    def laws(self) -> list[Law]:
        return self.found.laws

    @property
    def is_found(self) -> bool:
        return self.found.match not in (SEARCH, NONE)

    @property
    def is_one_work(self) -> bool:
        return self.is_found and len({law.work for law in self.laws}) == 1

    @property
    def only_url(self) -> str:
        urls = {copy.url for copy in self.copies if copy.url and not copy.is_annex}
        return urls.pop() if len(urls) == 1 and self.is_one_work else ""

    @property
    def may_redirect(self) -> bool:
        # A provision of a split text is read on its page: the copy is of the whole act.
        return self.found.match == EXACT and bool(self.only_url) and not self.found.provisions


def resolve(text: str, query: QueryDict) -> Resolution:
    """Resolve a name to laws and their copies, falling back on a search.

    `query` may hold `context`, `date`, `form`, `language` and `format`.
    """
    text = "".join(each if each.isprintable() else " " for each in text).strip()
    day, complaint = _day(query.get("date") or "")
    content_type = make_word(query.get("form") or "")
    language = re.sub(r"[^a-z,-]", "", (query.get("language") or "").lower().replace("_", "-"))
    found = look_up(
        text,
        canonical(query.get("context") or ""),
        version=day and f"{IN_FORCE_ON};{day}",
        form=re.sub(r"[^a-z0-9.]", "", content_type) + (language and f";{language}"),
    )
    resolution = Resolution(text, found, day=day)
    if not found.laws:
        _fall_back_on_search(resolution)
    elif complaint:
        found.falls_to(BROADER, complaint)
    fragment = found.urn.fragment if found.urn and resolution.is_found else ""
    resolution.copies = copies_of(found.laws, fragment)
    wanted = (query.get("format") or "").strip().lower()
    if wanted and wanted not in REPRESENTATIONS and resolution.is_found:
        _keep_format(resolution, wanted)
    return resolution


def _day(text: str) -> tuple[str, str]:
    """Read the `date` parameter: return the date, and the error message if it is not one."""
    try:
        return (read_date(text[:100], []) if text.strip() else ""), ""
    except InputError as failure:
        return "", failure.problem.message


def _keep_format(resolution: Resolution, wanted: str) -> None:
    found = resolution.found
    if copies := [copy for copy in resolution.copies if copy.has_format(wanted)]:
        holders = {copy.record.pk for copy in copies}
        resolution.copies, found.laws = copies, [law for law in found.laws if law.pk in holders]
    else:
        found.falls_to(BROADER, _("No copy is in that format. These are the copies there are."))


def _searches_for(urn: Urn) -> list[str]:
    """List searches to try for a URN, from all of its parts down to its number alone."""
    vocabulary = current_vocabulary()
    names = " ".join(urn.numbers).replace(".", " ") if urn.nickname else " ".join(urn.numbers)
    act_type, year = vocabulary.label(TYPE, urn.type), urn.date[:4]
    place = "" if urn.locality == "br" else vocabulary.label(LOCALITY, urn.locality)
    place = place.partition(" - ")[0]
    tries: list[tuple[str, ...]] = [(act_type, names, year, place)]
    if names:
        tries += [(act_type, names, place), (names, year), (act_type, names), (names,)]
    return list(dict.fromkeys(" ".join(filter(None, parts)) for parts in tries))


def _fall_back_on_search(resolution: Resolution) -> None:
    found, text = resolution.found, resolution.text
    plain = re.sub(r"(?i)urn:lex:|[:;]", " ", text[:_LONGEST_SEARCH]).strip()
    searches = _searches_for(found.urn) if found.urn else [plain] * bool(plain)
    resolution.search_words = searches[0] if searches else ""
    for words in searches:
        hits = search(SearchState(text=words, filters=(("kind", "law"),))).hits
        laws = live_laws().select_related("collection").in_bulk([hit.record.pk for hit in hits])
        if laws:
            found.match, resolution.search_words = SEARCH, words
            found.laws = [laws[hit.record.pk] for hit in hits if hit.record.pk in laws]
            break
    if not text:
        found.notices = [_("Give a URN or a citation, such as Lei 8.078/90.")]
    elif found.urn:
        found.notices = [_("No document in this catalog has that name.")]
    else:
        found.notices = [_("That is neither a LexML URN nor a citation that could be read.")]
    if found.laws:
        found.notices.append(_("A search for its parts found these."))
