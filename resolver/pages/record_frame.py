"""What surrounds every record: citation, permanent link, and its forms for machines."""

import datetime
import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator

from catalog.db.prepared import prepared
from catalog.files.reading import documents_of
from catalog.files.thumbnails import thumbnail_path
from catalog.formats.abnt import Reference, access_note
from catalog.records.addresses import absolute
from catalog.records.models import Record, Rendition
from catalog.records.search_documents import SearchDocument

# No text may close the script element.
_SCRIPT_ESCAPES = {ord(mark): f"\\u{ord(mark):04x}" for mark in "<>&"}


@prepared
def _served(record: int) -> QuerySet[Any, Any]:
    return Rendition.objects.filter(record=record).exclude(body="").values_list("prefix")


@dataclass
class Frame:
    record: Record
    request: HttpRequest

    @cached_property
    def address(self) -> str:
        return absolute(self.request, self.record.handler.pages.permanent_path(self.record))

    @cached_property
    def reference(self) -> Reference:
        return self.record.handler.pages.reference(self.record)

    @cached_property
    def _document(self) -> SearchDocument:
        return next(iter(self.record.handler.search.documents([self.record])))

    @cached_property
    def thumbnail(self) -> str:
        return thumbnail_path(self.record)

    @property
    def access(self) -> str:
        return access_note(self.address, datetime.date.today())

    @property
    def description(self) -> str:
        return Truncator(self._document.summary or self.record.label).chars(200)

    @property
    def json(self) -> str:
        route = next(iter(self.record.handler.viewsets), "")
        return route and f"/api/v1/{route}/{self.record.pk}/"

    @property
    def prefixes(self) -> list[str]:
        return sorted(prefix for [prefix] in _served(self.record.pk))

    @property
    def linked_data(self) -> dict[str, Any]:
        usual = {
            "@context": "https://schema.org",
            "@type": "CreativeWork",
            "name": self.record.label,
            "description": self._document.summary,
            "datePublished": self._document.date,
            "identifier": self.record.identifier,
            "url": self.address,
            "thumbnailUrl": self.thumbnail and absolute(self.request, self.thumbnail),
            "encoding": [
                {
                    "@type": "MediaObject",
                    "contentUrl": absolute(self.request, file.path),
                    "encodingFormat": file.attachment.media_type,
                }
                for file in documents_of(self.record)
                if file.is_public and file.is_text
            ],
        }
        own = self.record.handler.pages.json_ld(self.record)
        return {name: value for name, value in (usual | own).items() if value}

    @property
    def json_ld(self) -> SafeString:
        text = json.dumps(self.linked_data, ensure_ascii=False)
        return mark_safe(text.translate(_SCRIPT_ESCAPES))
