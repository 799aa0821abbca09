from django import template
from django.utils.html import format_html, format_html_join

register = template.Library()


@register.filter
def with_code(text: object) -> str:
    """Render backticks as `<code>`, the only Markdown that our OpenAPI descriptions use."""
    pieces = enumerate(str(text).split("`"))
    marked = (format_html("<code>{}</code>", piece) if n % 2 else piece for n, piece in pieces)
    return format_html_join("", "{}", zip(marked))
