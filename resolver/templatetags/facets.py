"""Lists of facet values. A page has hundreds of these links, which a template renders slowly."""

from collections.abc import Iterable
from html import escape

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from catalog.search.facet_counts import FacetValue
from resolver.pages.facets import Branch
from resolver.templatetags.pages import Grouper, grouper

register = template.Library()


@register.simple_tag
def facet_tree(branches: Iterable[Branch]) -> SafeString:
    return mark_safe(_tree(branches, reverse("search"), escape(_("Exclude %(value)s")), grouper()))


def _tree(branches: Iterable[Branch], path: str, leave_out: str, grouped: Grouper) -> str:
    items = []
    for value, children in branches:
        current = ' aria-current="true"' if value.chosen else ""
        label = escape(value.label)
        excluding = leave_out % {"value": label}
        items.append(
            f'<li><a class="choose" href="{path}{escape(value.toggled.query_string)}"{current}>'
            f"<span>{label}</span> <small>{grouped(value.total)}</small></a>"
            f'<a class="exclude" href="{path}{escape(value.excluding.query_string)}" '
            f'title="{excluding}" aria-label="{excluding}">−</a>'
            f"{_tree(children, path, leave_out, grouped) if children else ''}</li>"
        )
    return f'<ul class="values">{"".join(items)}</ul>'


@register.simple_tag
def facet_values(values: Iterable[FacetValue]) -> SafeString:
    return facet_tree(Branch(value, []) for value in values)
