"""The page where an editor pastes a list of citations to record their repeal."""

import secrets
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import Max, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from catalog.formats.lexml.force import PROPOSED, force_of_type
from catalog.formats.urn import canonical
from catalog.formats.urn_suffixes import fragment_label
from catalog.laws.admin.targets import target_label
from catalog.laws.force.pasted_lists import PART
from catalog.laws.force.repealing import Entry, Plan, Verdict
from catalog.laws.models import Law
from catalog.laws.works import live_laws
from catalog.records.admin.access import admin_origin
from catalog.records.admin.record import RecordAdmin
from catalog.records.admin.reporting import report
from catalog.records.admin.widgets import RemoteSelect
from catalog.records.models import Collection, Revision
from catalog.records.submissions import UNDOING
from catalog.records.write.undoing import undo_run

_PAGE = "admin:laws_law_repeals"
# Starts the run of a list of repeals; the rest is hexadecimal.
_RUN = "repeals-"
_LONGEST_TEXT = 100_000
_RUNS_SHOWN = 10
_HEADINGS = {
    Verdict.FOUND: (_("Found"), _("These will be recorded.")),
    Verdict.AMBIGUOUS: (_("Ambiguous"), _("Tick the act that is meant, or give its year.")),
    Verdict.MENTIONED: (_("Only mentioned"), _("Tick any that is repealed too.")),
    Verdict.NOT_FOUND: (
        _("Not found"),
        _("With a repealing act you may tick one: it is marked when it enters the catalog."),
    ),
    Verdict.NOT_THEIRS: (
        _("Not yours"),
        _("You cannot edit these, or the publisher's profile permits no relationship to them."),
    ),
    Verdict.PARTIAL: (
        _("Repealed only in part"),
        _("These stay in force. To record the provisions, choose the repealing act."),
    ),
    Verdict.NO_ACT: (
        _("Cannot be repealed"),
        _("Bills, rulings, the repealing act itself and acts later than it."),
    ),
    Verdict.ALREADY: (_("Already repealed"), _("There is nothing to add.")),
}


class RepealsForm(forms.Form):
    text = forms.CharField(
        label=_("Repealed acts"),
        help_text=_(
            "One a line, a list such as “Leis nº 1, 2 e 3/1990”, or the whole repealing article."
        ),
        max_length=_LONGEST_TEXT,
        widget=forms.Textarea({"rows": 8}),
    )
    act = forms.CharField(
        label=_("Repealing act"),
        help_text=_("One of yours. If it is not known, each act gets the status “Revogada”."),
        required=False,
        widget=RemoteSelect("admin:laws_law_targets", target_label),
    )
    collection = forms.ModelChoiceField(
        Collection.objects.none(),
        label=_("Collection"),
        help_text=_("With no repealing act, its laws say whose acts the citations mean."),
        empty_label=None,
    )
    extend_profile = forms.BooleanField(
        label=_("Extend the publisher's profile if this record needs it"), required=False
    )

    def __init__(self, request: HttpRequest, own: QuerySet[Collection]) -> None:
        data = request.POST if request.method == "POST" else None
        super().__init__(data, initial=request.GET.dict())
        self.own = self.fields["collection"].queryset = own  # type: ignore[attr-defined]
        if not request.user.is_superuser:
            del self.fields["extend_profile"]

    def clean_text(self) -> str:
        return str(self.cleaned_data["text"]).replace("\r\n", "\n")

    def clean_act(self) -> Law | None:
        if not self.cleaned_data["act"]:
            return None
        urn = canonical(self.cleaned_data["act"])
        laws = live_laws().filter(work=str(urn.work) if urn else "-", collection__in=self.own)
        act = laws.order_by("fragment", "version", "pk").first()
        if act is None:
            raise forms.ValidationError(_("That is not a published act of your collections."))
        if force_of_type(act.type) == PROPOSED:
            raise forms.ValidationError(_("A proposal is not law, and changes no act."))
        return act


def repeals_view(admin: RecordAdmin, request: HttpRequest) -> HttpResponse:
    """Show the form and its preview; record the repeals once the preview is confirmed."""
    if not admin.has_view_permission(request):
        raise PermissionDenied
    if "undo" in request.POST:
        return _undo(request, request.POST["undo"])
    form = RepealsForm(request, admin.own_collections(request))
    context = {"form": form, "runs": _runs(request)[:_RUNS_SHOWN], "media": form.media}
    if form.is_valid():
        values, chosen = form.cleaned_data, set(request.POST.getlist("chosen"))
        origin = admin_origin(
            request,
            run=_RUN + secrets.token_hex(8),
            extend_profile=values.get("extend_profile", False),
        )
        plan = Plan(values["text"], values["collection"], values["act"], origin)
        if "record" in request.POST and _record(request, plan, chosen):
            return redirect(_PAGE)
        context |= {"plan": plan, "groups": _groups(plan), "chosen": chosen}
    context |= admin.admin_site.each_context(request)
    context |= {"opts": admin.opts, "title": _("Record repeals")}
    return TemplateResponse(request, "admin/laws/repeals.html", context)


def _groups(plan: Plan) -> list[dict[str, Any]]:
    return [
        {"verdict": verdict, "heading": heading, "help": help_text, "rows": rows}
        for verdict, (heading, help_text) in _HEADINGS.items()
        if (rows := [_row(entry) for entry in plan.entries if entry.verdict == verdict])
    ]


def _row(entry: Entry) -> dict[str, Any]:
    part = fragment_label(entry.target.fragment) or _("in part")
    return {
        "entry": entry,
        "law": next(iter(entry.laws), None),
        "name": target_label(str(entry.target.work)),
        "part": part if entry.relationship == PART else "",
    }


def _record(request: HttpRequest, plan: Plan, chosen: set[str]) -> bool:
    """Record what the editor saw. Returns False, with a message, if nothing was written."""
    if request.POST["record"] != plan.fingerprint:
        changed = _("The list or the catalog has changed since the preview. Check it again.")
        messages.warning(request, changed)
        return False
    if not (entries := plan.wanted(chosen)):
        messages.warning(request, _("There was nothing to do."))
        return False
    count = len(entries)
    done = ngettext("%(count)d repeal recorded", "%(count)d repeals recorded", count)
    plan.origin.note = done % {"count": count} + (f": {plan.act}" if plan.act else "")
    outcomes = plan.record(entries)
    refused = sum(outcome.result == "rejected" for outcome in outcomes)
    if refused:
        report(request, outcomes)
    else:
        messages.success(request, plan.origin.note)
    return refused < len(outcomes)


def _runs(request: HttpRequest) -> list[dict[str, Any]]:
    """List the user's lists of repeals that can be undone, newest first."""

    def starting(prefix: str) -> QuerySet[Revision]:
        return Revision.objects.filter(run__range=(prefix + "0" * 16, prefix + "f" * 16))

    undone = set(starting(UNDOING + _RUN).values_list("run", flat=True))
    own = (
        starting(_RUN) if request.user.is_superuser else starting(_RUN).filter(user=request.user.pk)
    )
    runs = own.values("run", "note", "user_name").annotate(when=Max("at"), last=Max("pk"))
    return [dict(run) for run in runs.order_by("-last") if UNDOING + run["run"] not in undone]


def _undo(request: HttpRequest, run: str) -> HttpResponse:
    if run not in (each["run"] for each in _runs(request)):
        raise Http404
    note = str(_("Undid a list of repeals"))
    outcomes = list(undo_run(run, admin_origin(request, run=run, note=note)))
    report(request, outcomes)
    if any(outcome.result == "skipped" for outcome in outcomes):
        messages.warning(request, _("Records that were edited since were left as they are."))
    return redirect(_PAGE)
