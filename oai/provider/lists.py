"""ListRecords and ListIdentifiers: a keyset query on the change sequence, and concatenation."""

from typing import Any

from django.conf import settings
from django.db.models import BinaryField, QuerySet, Sum
from django.db.models.expressions import RawSQL
from msgspec.structs import replace

from catalog.db.prepared import as_utf8, fetch, rows_of
from catalog.records.kinds import all_formats, all_kinds
from catalog.records.models import Rendition, Revision, Shelf
from oai.provider.arguments import TOKEN, ProtocolError, Request, read_bound
from oai.provider.sets import renditions_in, shelves_in
from oai.provider.tokens import Position, read_token, signing_key, write_token

# Verb: the SQL that gives an item's text.
_ITEMS = {
    "ListRecords": "'<record>' || header || body || '</record>\n'",
    "ListIdentifiers": "header || '\n'",
}


def check_prefix(prefix: str) -> None:
    if prefix not in all_formats():
        raise ProtocolError(
            "cannotDisseminateFormat", f"The formats are: {', '.join(all_formats())}."
        )


def list_page(request: Request) -> list[bytes]:
    """Return one page of a list, in parts: copying a whole page costs as much as finding it."""
    key, token = signing_key(), request.arguments.get(TOKEN)
    position = read_token(token, key) if token else _start(request)
    text = _ITEMS[request.verb]
    size = settings.ACERVO_OAI_PAGE_SIZE
    rows = _next_rows(position, text, size + 1)
    if not rows and token and not position.bounded:
        # The rest of the list changed during the harvest. A page cannot be empty, so send that.
        position = replace(position, last=request.last_sequence)
        rows = _next_rows(position, text, size + 1)
    if not rows:
        raise ProtocolError("noRecordsMatch", "No record matches these arguments.")
    more, rows = len(rows) > size, rows[:size]
    page = [item for _, item in rows]
    if not (more or token):
        return page
    sent = position.cursor + len(rows)
    total = max(position.size or _estimate(position, request), sent + 1) if more else sent
    following = replace(position, after=rows[-1][0], cursor=sent, size=total)
    ending = (
        f'<{TOKEN} completeListSize="{total}" cursor="{position.cursor}">'
        f"{write_token(following, key) if more else ''}</{TOKEN}>"
    )
    return [*page, ending.encode()]


def _start(request: Request) -> Position:
    """Turn a first request's arguments into a position in the change sequence.

    Datestamps never decrease along the sequence, so a range of dates is a range of numbers.
    """
    arguments = request.arguments
    check_prefix(arguments["metadataPrefix"])
    newest_first = Revision.objects.order_by("-at", "-sequence").values_list("sequence", flat=True)
    after, last = 0, request.last_sequence
    if start := read_bound(arguments.get("from", "")):
        after = newest_first.filter(at__lt=start).first() or 0
    if end := read_bound(arguments.get("until", ""), end_of_day=True):
        last = min(last, newest_first.filter(at__lte=end).first() or 0)
    bounded = end is not None
    return Position(arguments["metadataPrefix"], arguments.get("set", ""), after, last, bounded)


def _next_rows(position: Position, text: str, most: int) -> list[Any]:
    if position.set:
        item = RawSQL(as_utf8(text), [], BinaryField())
        return rows_of(_remaining(position).values_list("sequence", item)[:most])
    return fetch(
        Rendition,
        f"SELECT sequence, {as_utf8(text)} FROM {{table}} "
        "WHERE prefix = %s AND sequence > %s AND sequence <= %s ORDER BY sequence LIMIT %s",
        [position.prefix, position.after, position.last, most],
    )


def _remaining(position: Position) -> QuerySet[Any]:
    return Rendition.objects.filter(
        renditions_in(position.set),
        prefix=position.prefix,
        sequence__gt=position.after,
        sequence__lte=position.last,
    ).order_by("sequence")


def _estimate(position: Position, request: Request) -> int:
    """Work out completeListSize. A whole set's is stored; only a range of dates is counted."""
    shelves = shelves_in(position.set)
    if shelves is None or position.after or position.last < request.last_sequence:
        return _remaining(position).count()
    kinds = [k.name for k in all_kinds() if position.prefix in (f.prefix for f in k.formats)]
    return Shelf.objects.filter(shelves, kind__in=kinds).aggregate(n=Sum("total", default=0))["n"]
