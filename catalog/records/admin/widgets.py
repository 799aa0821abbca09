"""Form widgets that the kinds share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django import forms
from django.contrib.admin.widgets import AutocompleteSelect, get_select2_language
from django.http import JsonResponse
from django.urls import reverse


class RemoteSelect(AutocompleteSelect):
    """The admin's autocomplete, for text values that a view of ours suggests."""

    def __init__(
        self, url_name: str, label: Callable[[str], str], url_args: Sequence[str] = ()
    ) -> None:
        super().__init__(None, None)  # type: ignore[arg-type]
        self.url_name, self.url_args, self.label = url_name, url_args, label

    @staticmethod
    def answer(choices: Iterable[tuple[str, str]]) -> JsonResponse:
        """Make the response that the widget expects, from (value, label) pairs."""
        results = [{"id": value, "text": label} for value, label in choices]
        return JsonResponse({"results": results, "pagination": {"more": False}})

    def build_attrs(self, base_attrs: Any, extra_attrs: Any = None) -> dict[str, Any]:
        return forms.Select.build_attrs(self, base_attrs, extra_attrs) | {
            "class": "admin-autocomplete",
            "data-ajax--url": reverse(self.url_name, args=self.url_args),
            "data-ajax--delay": 150,
            "data-theme": "admin-autocomplete",
            "data-allow-clear": "true",
            "data-placeholder": "",
            "lang": get_select2_language(),
        }

    def optgroups(self, name: str, value: Sequence[str], attrs: Any = None) -> list[Any]:
        options = [self.create_option(name, "", "", False, 0)]
        options += [self.create_option(name, v, self.label(v), True, 1) for v in value if v]
        return [(None, options, 0)]


class OneLine(forms.TextInput):
    """A text box that shows line breaks as spaces. A browser would drop them, joining words."""

    def format_value(self, value: Any) -> str | None:
        return super().format_value(" ".join(value.split()) if isinstance(value, str) else value)


def line_field(label: Any, help_text: Any = "", required: bool = False, **attrs: Any) -> Any:
    """Make a form's text field of one line; `attrs` are those of its box."""
    widget = OneLine(attrs)
    return forms.CharField(label=label, help_text=help_text, required=required, widget=widget)
