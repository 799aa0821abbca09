"""Tags for the frame of public pages, so that any view can render them with a plain context."""

from django import template
from django.template import RequestContext
from django.utils.formats import number_format

from catalog.records.addresses import absolute
from catalog.records.models import Record
from resolver.pages.frame import Frame

register = template.Library()


@register.simple_tag(takes_context=True)
def record_frame(context: RequestContext, record: Record) -> Frame:
    return Frame(record, context.request)


@register.simple_tag(takes_context=True)
def address(context: RequestContext, path: str) -> str:
    return absolute(context.request, path)


@register.filter
def language_alone(name: str) -> str:
    """`Português Brasileiro` is too long for a phone's header."""
    return name.partition(" ")[0]


@register.filter
def grouped(number: int) -> str:
    """With the language's own mark between thousands."""
    return str(number) if number < 1000 else number_format(number, force_grouping=True)
