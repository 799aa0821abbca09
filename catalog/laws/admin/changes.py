"""Suggested changes to texts: their list, the review of one law's, and the correction of one."""

import copy
from datetime import date
from itertools import groupby
from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from catalog.formats.acts.amendments.changes import Change
from catalog.formats.acts.consolidation.timeline import Step
from catalog.formats.acts.model import provision_lines
from catalog.laws.admin.change_form import ChangeForm
from catalog.laws.amending import deciding
from catalog.laws.amending.history import amendment_of, changes_to, live_changes, steps_for_review
from catalog.laws.amending.labels import ACTIONS, DOUBTS, provision_label
from catalog.laws.amending.models import ChangeDecision, State, SuggestedChange
from catalog.laws.models import Law
from catalog.laws.text.stored import original_text
from catalog.records.admin.access import ReviewAdmin
from catalog.records.attention import Attention, attention
from catalog.records.models import Collection, Status

_LIST = "admin:laws_suggestedchange_changelist"
_REVIEW = "admin:laws_suggestedchange_review"
_MOVED_ON = _("That change was decided or read again meanwhile. Look at it once more.")


def _changes_for(user: Any) -> QuerySet[SuggestedChange]:
    """Find the changes to the user's laws, and those of their laws that have found no target."""
    own = Collection.objects.editable_by(user)
    to_own = Q(law__collection__in=own, law__status=Status.LIVE)
    return live_changes().filter(to_own | Q(law=None, source__collection__in=own))


def _waiting(user: Any) -> int:
    return _changes_for(user).filter(state=State.WAITING, law__isnull=False).count()


attention.append(Attention(_("Suggested changes to texts to review"), _waiting, _LIST))


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "show"
    _WAITING = Q(state=State.WAITING, law__isnull=False)
    _CHOICES = {
        "certain": (_("waiting: certain"), _WAITING & Q(doubt="")),
        "doubtful": (_("waiting: doubtful"), _WAITING & ~Q(doubt="")),
        "unmatched": (_("the amended text is not here"), Q(state=State.WAITING, law=None)),
        "accepted": (State.ACCEPTED.label, Q(state=State.ACCEPTED)),
        "dismissed": (State.DISMISSED.label, Q(state=State.DISMISSED)),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, label) for name, (label, _test) in self._CHOICES.items()]

    def choices(self, changelist: Any) -> Any:
        waiting, *others = super().choices(changelist)
        return [waiting | {"display": State.WAITING.label}, *others]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(self._CHOICES.get(self.value() or "", ("", self._WAITING))[1])


def _card(row: SuggestedChange, step: Step | None) -> dict[str, Any]:
    """Gather what the templates show of a change."""
    change = row.change
    return {
        "row": row,
        "change": change,
        "action": ACTIONS[change.action],
        "provision": provision_label(change.provision),
        "ordered_by": provision_label(change.source),
        "when": amendment_of(row, False).when,
        "step": step,
        "doubt": DOUBTS.get(step.doubt if step else ""),
        "differences": [
            (provision_label(each.provision.id), each)
            for each in (step.differences if step else ())
        ],
        "wording": list(provision_lines(change.wording)),
    }


def _trial(row: SuggestedChange, law: Law, change: Change, day: date | None) -> dict[str, Any]:
    """Return the card that a change would have if it were accepted like this."""
    trial, act = copy.copy(row), original_text(law)
    trial.decision = deciding.confirmation(row, None, law, change, day)
    trial.state, trial.is_ambiguous = State.ACCEPTED, False
    rows = [trial if each.pk == row.pk else each for each in changes_to(law.pk)]
    rows += [trial] * (trial not in rows)
    return _card(trial, steps_for_review(act, rows, previews=True)[row.pk] if act else None)


@admin.register(SuggestedChange)
class SuggestedChangeAdmin(ReviewAdmin):
    list_display = ["amended", "provision", "amending", "standing"]
    list_display_links = None
    list_select_related = ["law", "source", "decision"]
    list_filter = [StateFilter]
    search_fields = ["law__label", "source__label"]
    ordering = ["law_id", "source_id", "position"]
    actions = ["accept", "dismiss", "reconsider"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return _changes_for(request.user)

    def get_urls(self) -> list[Any]:
        view = self.admin_site.admin_view(self.review_view)
        own = path("law/<int:law_id>/", view, name="laws_suggestedchange_review")
        return [own, *super().get_urls()]

    @admin.display(description=_("amended act"))
    def amended(self, row: SuggestedChange) -> str:
        if row.law is None:
            page = reverse("admin:laws_suggestedchange_change", args=[row.pk])
            return format_html('<a href="{}">{}</a>', page, _("Choose the act"))
        page = reverse(_REVIEW, args=[row.law_id])
        return format_html('<a href="{}#change-{}">{}</a>', page, row.pk, row.law)

    @admin.display(description=_("Provision"))
    def provision(self, row: SuggestedChange) -> str:
        change = row.change
        return format_html("{}<br>{}", provision_label(change.provision), ACTIONS[change.action])

    @admin.display(description=_("amending act"))
    def amending(self, row: SuggestedChange) -> str:
        return str(row.source)

    @admin.display(description=_("state"))
    def standing(self, row: SuggestedChange) -> str:
        said = [row.get_state_display()]
        if row.decision and row.state != State.WAITING:
            said.append(row.decision.user_name or str(_("an import")))
        return " · ".join(map(str, filter(None, [*said, DOUBTS.get(row.doubt)])))

    @admin.action(description=_("Accept the certain ones"))
    def accept(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        count = deciding.accept_certain(queryset.values_list("pk", flat=True), request.user)
        done = ngettext("%(count)d change accepted.", "%(count)d changes accepted.", count)
        self.message_user(request, done % {"count": count})

    @admin.action(description=_("Dismiss"))
    def dismiss(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        count = deciding.decide(queryset, State.DISMISSED, request.user)
        done = ngettext("%(count)d change dismissed.", "%(count)d changes dismissed.", count)
        self.message_user(request, done % {"count": count})

    @admin.action(description=_("Bring back for review"))
    def reconsider(self, request: HttpRequest, queryset: QuerySet[Any]) -> None:
        deciding.decide(queryset, State.WAITING, request.user)

    def _page(self, request: HttpRequest, name: str, **context: Any) -> HttpResponse:
        context |= self.admin_site.each_context(request) | {"opts": self.opts}
        return TemplateResponse(request, f"admin/laws/changes/{name}.html", context)

    def review_view(self, request: HttpRequest, law_id: int) -> HttpResponse:
        """Show the changes to one law, before and after, by amending act."""
        own = Collection.objects.editable_by(request.user)
        law = Law.objects.filter(pk=law_id, collection__in=own).first()
        if law is None:
            raise Http404
        if request.method == "POST":
            return redirect(request.path + self._act_on(request, law))
        rows, act = changes_to(law.pk), original_text(law)
        steps = steps_for_review(act, rows, previews=True) if act else {}
        groups = []
        for source, alike in groupby(rows, lambda row: row.source):
            cards = [_card(row, steps.get(row.pk)) for row in alike]
            waiting = [x for x in cards if x["row"].state == State.WAITING and x["step"]]
            certain = [str(x["row"].pk) for x in waiting if not x["doubt"]]
            groups.append({"source": source, "cards": cards, "certain": certain})
        title = _("Changes to %(law)s") % {"law": law}
        return self._page(request, "review", title=title, law=law, groups=groups)

    def _act_on(self, request: HttpRequest, law: Law) -> str:
        """Do what the pressed button says. Returns the place on the page to go back to."""
        verb = next((x for x in (*self.actions, "confirm") if x in request.POST), "")
        ids = [int(x) for x in request.POST.get(verb, "").split() if x.isdecimal() and len(x) < 18]
        rows = self.get_queryset(request).filter(law=law, pk__in=ids)
        row = rows.first()
        if row is None or (verb == "confirm" and row.state != State.WAITING):
            messages.error(request, _MOVED_ON)
            return ""
        if verb != "confirm":
            getattr(self, verb)(request, rows)
        elif not self._confirm(request, row, law, row.change, None):
            return ""
        return f"#change-{row.pk}" if len(ids) == 1 else ""

    def _confirm(
        self, request: HttpRequest, row: SuggestedChange, law: Law, change: Change, day: date | None
    ) -> bool:
        card = _trial(row, law, change, day)
        if card["doubt"]:
            complaint = _("It cannot be applied as it stands. %(reason)s")
            messages.error(request, complaint % {"reason": card["doubt"]})
            return False
        if not (is_done := deciding.confirm(row, request.user, law, change, day)):
            messages.error(request, _MOVED_ON)
        return is_done

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        """Correct one change, with a preview, and accept it."""
        if not self.has_change_permission(request):
            raise PermissionDenied
        row = self.get_object(request, object_id)
        if row is None:
            raise Http404
        form = ChangeForm(request.POST if request.method == "POST" else None, row, request.user)
        card = _card(row, None)
        if form.is_valid():
            law, change, day = (form.cleaned_data[name] for name in ("law", "change", "day"))
            if "save" in request.POST:
                if request.POST.get("decision", "") != str(row.decision_id or ""):
                    messages.error(request, _MOVED_ON)
                elif self._confirm(request, row, law, change, day):
                    return redirect(f"{reverse(_REVIEW, args=[law.pk])}#change-{row.pk}")
            card = _trial(row, law, change, day)
        elif row.law and not form.is_bound and (act := original_text(row.law)):
            card = _card(row, steps_for_review(act, changes_to(row.law.pk), True).get(row.pk))
        decisions = ChangeDecision.objects.filter(source=row.source_id, key=row.key).order_by("-pk")
        context = {"row": row, "form": form, "card": card, "decisions": decisions}
        return self._page(request, "correct", title=_("Correct a change"), **context)
