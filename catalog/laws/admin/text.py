"""The page where an editor sees how a law's text was split, and corrects it."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.files.models.derived import State
from catalog.files.texts import pages_of
from catalog.formats.acts.model import Act
from catalog.formats.attachments import Attachment
from catalog.laws.text.corrections import TextChangedError, correct, current_digest
from catalog.laws.text.editable import as_text, from_text
from catalog.laws.text.models import FollowedText, SplitText, TextCorrection
from catalog.laws.text.outline import changes, outline
from catalog.laws.text.packing import Packed, count_articles, pack, unpack
from catalog.laws.text.stored import acts_of, latest_corrections, source_of, text_files
from catalog.records.attention import Attention, attention
from catalog.records.models import Collection, Record, Status

_STALE = "stale"
_MOST_LISTED = 30


def _stale() -> QuerySet[FollowedText]:
    return FollowedText.objects.filter(has_stale_correction=True, law__status=Status.LIVE)


attention.append(
    Attention(
        gettext_lazy("Corrected texts whose file was replaced"),
        lambda user: (
            _stale().filter(law__collection__in=Collection.objects.editable_by(user)).count()
        ),
        "admin:laws_law_changelist",
        f"text={_STALE}",
    )
)


class TextFilter(admin.SimpleListFilter):
    title = gettext_lazy("text")
    parameter_name = "text"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [
            ("split", _("split into provisions")),
            ("plain", _("with a file that is not split")),
            (_STALE, _("corrected, and its file was replaced")),
        ]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        followed = {
            "split": FollowedText.objects.exclude(stamp=""),
            "plain": FollowedText.objects.filter(stamp="", law__attached__isnull=False),
            _STALE: _stale(),
        }.get(self.value() or "")
        return queryset if followed is None else queryset.filter(pk__in=followed.values("law"))


class TextPage:
    """One request. A post previews the edited text, saves it, or goes back to an earlier one."""

    def __init__(self, request: HttpRequest, law_admin: Any, law: Record) -> None:
        self.request, self.law_admin, self.law = request, law_admin, law
        self.source = source_of(law, closed_too=True)
        self.act = acts_of({law.pk: self.source}).get(law.pk) if self.source else None
        files = [self.source.file] if self.source else text_files(law, closed_too=True)
        self.file = files[0] if files else None
        self.corrections = TextCorrection.objects.filter(law=law.pk).order_by("-pk")
        digest = self.source.digest if self.source else ""
        self.started_from = request.POST.get("started_from", digest)
        self.may_edit = law.status != Status.DELETED and not law.collection.mirrored

    def respond(self) -> HttpResponse:
        if self.request.method != "POST":
            return self._page(self.act, as_text(self.act) if self.act else self._extracted())
        if not (self.may_edit and self.file):
            raise PermissionDenied
        given = self.request.POST
        if "automatic" in given:
            return self._save(self.file, Packed()) or redirect(self.request.path)
        if "earlier" in given:
            # Shown first, since it may be of another file.
            act = self._earlier(given["earlier"])
            return self._page(act, as_text(act), is_preview=True)
        text = given.get("text", "")
        act = from_text(text, self.act)
        if not count_articles(act):
            message = _("No article was found. Start each one on a line of its own, as “Art. 1º”.")
            messages.error(self.request, message)
        elif "save" in given and (saved := self._save(self.file, pack(act))):
            return saved
        return self._page(act, text, is_preview=True)

    def _extracted(self) -> str:
        return "\n".join(pages_of(self.file.sha256)) if self.file else ""

    def _earlier(self, number: str) -> Act:
        is_number = number.isascii() and number.isdigit() and len(number) < 19
        row = self.corrections.filter(pk=number).first() if is_number else None
        if not (act := row and unpack(row.act)):
            raise Http404
        return act

    def _save(self, file: Attachment, text: Packed) -> HttpResponse | None:
        request = self.request
        try:
            correct(self.law, file, text, request.user, self.started_from)
        except TextChangedError:
            message = _(
                "The text changed after you opened this page, so nothing was saved. "
                "Doing it again replaces that change."
            )
            messages.error(request, message)
            self.started_from = current_digest(self.law)
            return None
        messages.success(request, _("The text was saved."))
        return redirect(request.path)

    def _page(self, act: Act | None, text: str, is_preview: bool = False) -> HttpResponse:
        latest = latest_corrections([self.law.pk]).get(self.law.pk)
        in_use = self.source and self.source.correction
        split = SplitText.objects.filter(pk=self.file.sha256 if self.file else "")
        context = {
            "title": _("Text"),
            "opts": self.law_admin.opts,
            "record": self.law,
            "file": self.file,
            "is_waiting": not split.filter(state=State.DONE).exists(),
            "has_text": bool(self.act),
            "correction": in_use,
            "stale_correction": None if in_use else latest,
            "corrections": self.corrections.defer("act")[:_MOST_LISTED],
            "may_edit": self.may_edit,
            "started_from": self.started_from,
            "text": text,
            "is_preview": is_preview,
            "rows": outline(act, self.act if is_preview else act) if act else [],
            "articles": count_articles(act),
        }
        if is_preview and act:
            context |= changes(self.act or Act(), act)
        context |= self.law_admin.admin_site.each_context(self.request)
        return TemplateResponse(self.request, "admin/laws/text.html", context)
