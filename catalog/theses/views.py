"""Serves a thesis as a citation file."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from catalog.records.models import Record, Status
from catalog.theses.readers import CITATIONS


@require_safe
def download(request: HttpRequest, pk: str, suffix: str) -> HttpResponse:
    """Send a thesis as BibTeX, RIS or Refer.

    The source's unused fields are left out, since they may be private: an e-mail address, a login.
    """
    citation = next((each for each in CITATIONS.values() if each.suffix == suffix), None)
    if citation is None:
        raise Http404
    record = get_object_or_404(Record, pk=pk, kind="thesis", status=Status.LIVE)
    return HttpResponse(
        citation.write(record.data, False, ""),
        content_type=f"{citation.media_type}; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="thesis-{record.pk}.{suffix}"'},
    )
