"""Lists of facet values. A page has hundreds of these links, which a template renders slowly."""

from collections.abc import Iterable

from django import template
from django.urls import reverse
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from catalog.search.counting import FacetValue
from resolver.pages.facets import Branch
from resolver.templatetags.pages import grouped

register = template.Library()


@register.simple_tag
def facet_tree(branches: Iterable[Branch]) -> SafeString:
    path, leave_out, items = reverse("search"), _("Exclude %(value)s"), []
    for value, children in branches:
        current = ' aria-current="true"' if value.chosen else ""
        excluding = escape(leave_out % {"value": value.label})
        items.append(
            f'<li><a class="choose" href="{path}{escape(value.toggled.query_string)}"{current}>'
            f"<span>{escape(value.label)}</span> <small>{grouped(value.total)}</small></a>"
            f'<a class="exclude" href="{path}{escape(value.excluding.query_string)}" '
            f'title="{excluding}" aria-label="{excluding}">−</a>'
            f"{facet_tree(children) if children else ''}</li>"
        )
    return mark_safe(f'<ul class="values">{"".join(items)}</ul>')


@register.simple_tag
def facet_values(values: Iterable[FacetValue]) -> SafeString:
    return facet_tree(Branch(value, []) for value in values)
