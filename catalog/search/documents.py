"""Asks each record's kind what to index and show."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db import Error as DatabaseError

from catalog.records.kinds import kind_named
from catalog.records.models import Record
from catalog.records.search_documents import SearchDocument

logger = logging.getLogger(__name__)


def documents_of(records: Iterable[Record]) -> dict[int, SearchDocument]:
    """Return the search document of each record, by id."""
    by_kind = defaultdict(list)
    for record in records:
        by_kind[record.kind].append(record)
    return {pk: document for alike in by_kind.values() for pk, document in _described(alike)}


def _described(alike: Sequence[Record]) -> list[tuple[int, SearchDocument]]:
    """Get the search documents of records of one kind.

    A record that its kind cannot describe gets only its title, and does not stop the others.
    """
    try:
        kind = kind_named(alike[0].kind)
        pairs = list(zip(alike, kind.search.documents(alike), strict=True))
        for record, document in pairs if kind.fields.added else ():
            document.text = [*document.text, *kind.fields.added_texts(record.data)]
        return [(record.pk, document) for record, document in pairs]
    except DatabaseError:
        raise
    except Exception:
        if half := len(alike) // 2:
            return _described(alike[:half]) + _described(alike[half:])
        logger.exception("%s can be found by its title only.", alike[0].identifier)
        return [(alike[0].pk, SearchDocument(alike[0].label))]
