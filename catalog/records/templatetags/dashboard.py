"""The admin's first page: what needs attention, and what changed last."""

from typing import Any

from django import template
from django.urls import reverse

from catalog.records.attention import attention
from catalog.records.models import Collection, Record, Revision

register = template.Library()
_RECENT = 8


@register.inclusion_tag("admin/records/attention.html")
def needs_attention(user: Any) -> dict[str, Any]:
    """List what is waiting for the user, with counts and links."""
    lines = [
        (each.label, count, f"{reverse(each.url_name)}?{each.query.lstrip('?')}".rstrip("?"))
        for each in attention
        if (count := each.count(user))
    ]
    return {"lines": lines}


@register.inclusion_tag("admin/records/recent.html")
def recent_edits(user: Any) -> dict[str, Any]:
    """List the latest changes to the user's records."""
    records = Record.objects.exclude(content="")
    if not user.is_superuser:
        records = records.filter(collection__in=list(Collection.objects.editable_by(user)))
    latest = list(records.order_by("-sequence").values_list("sequence", flat=True)[:_RECENT])
    found = Revision.objects.filter(pk__in=latest).select_related("record")
    return {"revisions": found.order_by("-sequence")}
