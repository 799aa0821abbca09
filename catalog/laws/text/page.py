"""The text on a law's page: the wording that was asked for, and the ways to its other wordings."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Length
from django.http import QueryDict
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import escape, format_html
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from msgspec.structs import replace

from catalog.db.prepared import prepared
from catalog.formats.acts.differences import differences
from catalog.formats.acts.model import INSERTED, REPEALED, Act
from catalog.formats.problems import InputError
from catalog.formats.text import fold
from catalog.formats.urn import Urn, canonical
from catalog.laws.amending.consolidated import Consolidated, Credit, When, text_on
from catalog.laws.crosswalk import plain
from catalog.laws.text.citing import citations_of
from catalog.laws.text.contents import contents_html
from catalog.laws.text.editions import ORIGINAL, Asked, act_as_asked, asked_in, read_day
from catalog.laws.text.fragments import Addresses, cited_as
from catalog.laws.text.linking import Linker
from catalog.laws.text.markup import Writer
from catalog.laws.text.models import SplitText
from catalog.laws.text.stored import Source, original_text, source_of
from catalog.laws.works import Works
from catalog.records.addresses import file_path
from catalog.records.deferred import Deferred
from catalog.records.models import Record

# Of a packed text: about a hundred provisions. A longer one's page is streamed.
_LARGEST_SENT_WHOLE = 8000
_MOST_CITING = 30


@prepared
def _packed_size(sha256: str) -> QuerySet[Any, Any]:
    return SplitText.objects.filter(pk=sha256).values_list(Length("act"))


def text_context(
    record: Record, query: QueryDict, reference: Urn | None = None, highlighted: Sequence[str] = ()
) -> dict[str, Any]:
    """Give a law's page its text, unless it has none or the reader asks for one of its files."""
    source = source_of(record)
    if source is None or query.get("file"):
        return {"has_split_text": source is not None}
    page = TextPage(record, source, query, reference, highlighted)
    is_long = any(size > _LARGEST_SENT_WHOLE for [size] in _packed_size(source.file.sha256))
    return {"text": Deferred(page.body, is_long), "text_contents": Deferred(page.contents, is_long)}


def _when(when: When) -> str:
    day = date_format(when.day, "SHORT_DATE_FORMAT")
    return _("%(date)s (approximate)") % {"date": day} if when.is_approximate else day


def _credit(credit: Credit) -> str:
    sentences = {
        INSERTED: _("Inserted by {act}, {date}."),
        REPEALED: _("Repealed by {act}, {date}."),
    }
    link = format_html('<a href="{}">{}</a>', reverse("urn", args=[credit.urn]), credit.title)
    sentence = sentences.get(credit.kind) or _("Reworded by {act}, {date}.")
    return format_html(sentence, act=link, date=_when(credit.when))


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


class TextPage:
    """It reads nothing until it is asked for HTML."""

    def __init__(
        self,
        record: Record,
        source: Source,
        query: QueryDict,
        reference: Urn | None,
        highlighted: Sequence[str],
    ) -> None:
        self.record, self.source, self.highlighted = record, source, highlighted
        self.urn = canonical(record.data.urn) or Urn.parse(record.key)
        self.asked, self.complaint = Asked(), ""
        # The wording to compare with.
        self.since: Asked | None = None
        try:
            self.asked = asked_in(query, reference)
            if since := query.get("since"):
                self.since = Asked(None, True) if since == ORIGINAL else Asked(read_day(since))
        except InputError as failure:
            self.complaint = failure.problem.message

    @cached_property
    def _consolidated(self) -> Consolidated | None:
        return text_on(self.record, self.asked.day)

    @cached_property
    def _act(self) -> Act | None:
        if self.asked.is_original:
            return original_text(self.record)
        return self._consolidated.act if self._consolidated else None

    def contents(self) -> str:
        if self._act is None or self.since:
            return ""
        items = mark_safe(contents_html(self._act, _("Annex")))
        return render_to_string("laws/text/contents.html", {"items": items})

    def body(self) -> str:
        act, consolidated = self._act, self._consolidated
        if act is None or consolidated is None:
            return render_to_string("laws/text/missing.html")
        credits = {} if self.asked.is_original else consolidated.changed_by
        changed_by = {name: " ".join(map(_credit, each)) for name, each in credits.items()}
        context = self._about(consolidated) | {"is_consolidated": bool(credits)}
        if self.since:
            context["differences"] = [
                (
                    each,
                    cited_as(each.provision.id),
                    mark_safe(changed_by.get(each.provision.id, "")),
                )
                for each in differences(act_as_asked(self.record, self.since) or act, act)
            ]
        else:
            context["html"] = mark_safe(self._html(act, changed_by, consolidated))
        return render_to_string("laws/text/text.html", context)

    def _about(self, consolidated: Consolidated) -> dict[str, Any]:
        day = self.asked.day
        return {
            "path": self.record.get_absolute_url(),
            "asked": self.asked,
            "since": self.since,
            "day": consolidated.day,
            "complaint": self.complaint,
            "is_too_early": day and self.urn.dates_exist and str(day) < self.urn.date,
            "source": self.source,
            "file_path": file_path(self.record.pk, self.source.file.name),
            "xml_path": reverse("law-text-xml", args=[self.record.pk]) + self.asked.query,
            "dates": [
                (each.day, _when(each), each.day - datetime.timedelta(1))
                for each in consolidated.dates
            ],
            "not_applied": [(each, cited_as(each.provision)) for each in consolidated.not_applied],
        }

    def _html(self, act: Act, changed_by: dict[str, str], consolidated: Consolidated) -> str:
        addresses, works = Addresses(act), Works()
        linker = Linker(act, self.urn.work, addresses, works)
        for each in () if self.asked.is_original else consolidated.not_applied:
            if name := addresses.first(each.provision):
                warning = format_html(
                    '<a href="#not-applied">{}</a>', _("A change was not applied.")
                )
                if warning not in (said := changed_by.get(name, "")):
                    changed_by[name] = f"{said} {warning}".strip()
        writer = Writer(
            address=escape(reverse("urn", args=[self.urn.document])) + "!",
            query=self.asked.query,
            paragraph=linker.html,
            highlighted=self.highlighted,
            changed_by=changed_by,
            cited_by=self._cited_by(addresses, linker, works),
        )
        return "".join(writer.act(self._without_repeats(act)))

    def _without_repeats(self, act: Act) -> Act:
        """Leave out an epígrafe and an ementa that the page has just shown."""
        shown = {_letters(self.record.label)} | {_letters(plain(t)) for t in self.record.data.texts}
        repeats = [name for name in ("epigrafe", "ementa") if _letters(getattr(act, name)) in shown]
        return replace(act, **dict.fromkeys(repeats, ""))

    def _cited_by(self, addresses: Addresses, linker: Linker, works: Works) -> dict[str, list[str]]:
        found: dict[str, list[str]] = defaultdict(list)
        nicknames = [text.value for text in self.record.data.texts_of("Apelido")]
        for fragment, source, title in citations_of(self.urn.work, nicknames, works):
            name = addresses.first(fragment)
            if name and len(found[name]) < _MOST_CITING:
                words = ", ".join(filter(None, [title, cited_as(source.fragment)]))
                path = reverse("urn", args=[source])
                found[name].append(format_html('<a href="{}">{}</a>', path, words))
        for name, citing in linker.cited_within.items():
            # A paragraph that speaks of its own caput is in plain sight.
            article = name.partition("_")[0] + "_"
            for each in (each for each in citing if not each.startswith(article)):
                found[name].append(format_html('<a href="#{}">{}</a>', each, cited_as(each)))
        return found
