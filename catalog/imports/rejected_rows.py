"""An import's rejected rows as a spreadsheet that can be mended and imported again."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from catalog.formats.tables.writers import delimited_lines
from catalog.records.models import Rejection
from catalog.records.templatetags.problems import field_label, without_options


def rejected_rows_csv(queue: QuerySet[Rejection]) -> Iterator[bytes]:
    queue = queue.order_by("pk")
    headers = list(dict.fromkeys(header for each in queue.iterator() for header in each.cells))

    def row(rejection: Rejection) -> list[str]:
        errors = (p for p in rejection.problems if p.severity == "error")
        labelled = ((field_label(p.field, rejection.kind), p.message) for p in errors)
        reasons = without_options(" ".join(": ".join(filter(None, each)) for each in labelled))
        cells = rejection.cells
        values = [cells.get(header, "") for header in headers] or [str(rejection)]
        return [*values, str(rejection.row or ""), reasons]

    # Named so that no kind takes them for fields when the file comes back.
    names = [*(headers or [_("Rejected record")]), _("Rejected at row"), _("Why it was rejected")]
    return delimited_lines(names, map(row, queue.iterator()))
