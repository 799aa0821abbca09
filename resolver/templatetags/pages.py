"""Tags for the frame of public pages, so that any view can render them with a plain context."""

from collections.abc import Callable

from django import template
from django.template import RequestContext
from django.utils.formats import get_format
from django.utils.safestring import SafeString

from catalog.records.addresses import absolute
from catalog.records.models import Record
from catalog.search.snippets import Highlighter
from resolver.pages.record_frame import Frame

Grouper = Callable[[int], str]
register = template.Library()


@register.simple_tag(takes_context=True)
def record_frame(context: RequestContext, record: Record) -> Frame:
    return Frame(record, context.request)


@register.simple_tag(takes_context=True)
def address(context: RequestContext, path: str) -> str:
    return absolute(context.request, path)


@register.filter
def language_alone(name: str) -> str:
    """Keep a language name's first word: `Português Brasileiro` is too long for a phone."""
    return name.partition(" ")[0]


@register.filter
def marked(text: str, query: str) -> SafeString:
    """Mark in a text the words of a search."""
    return Highlighter(query).marked(text)


def grouper() -> Grouper:
    """Return a function that writes a count with this language's mark between thousands."""
    mark = get_format("THOUSAND_SEPARATOR")
    return lambda number: f"{number:,}".replace(",", mark)


@register.filter
def grouped(number: int) -> str:
    return grouper()(number)
