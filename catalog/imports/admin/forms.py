from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.imports.models import Upload
from catalog.imports.preview import Layout
from catalog.records.kinds import Kind, all_kinds, kind_named
from catalog.records.models import Collection

# These tell one record from another, so a default would make no sense.
_NO_DEFAULT = ("identifier", "urn", "title", "number", "isbn", "url", "summary", "abstract")


def importable_kinds(user: Any) -> list[Kind[Any]]:
    own = Collection.objects.editable_by(user).filter(mirrored=False)
    return [
        k for k in all_kinds() if k.columns and (user.is_superuser or k.collections(own).exists())
    ]


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        max_length=255,
        help_text=_(
            "A spreadsheet (CSV, XLSX, XLS, ODS) as you keep it, or records in XML, MARC or BibTeX."
        ),
    )
    collection = forms.ModelChoiceField(Collection.objects.none(), label=_("Collection"))
    kind = forms.ChoiceField(label=_("Kind"), required=False)

    def __init__(self, user: Any, *args: Any) -> None:
        super().__init__(*args)
        own = Collection.objects.editable_by(user).filter(mirrored=False)
        collection: Any = self.fields["collection"]
        collection.queryset = own
        if own.count() == 1:
            collection.empty_label = None
        self.kinds = [(kind.name, capfirst(kind.plural)) for kind in importable_kinds(user)]
        guess = [("", _("Tell from the file"))] if len(self.kinds) > 1 else []
        self.fields["kind"].choices = guess + self.kinds  # type: ignore[attr-defined]


class ReadingForm(forms.Form):
    """Which column is which field, and the values for rows that lack them."""

    extend_profile = forms.BooleanField(
        label=_("Add the LexML publishers and profile rules that the file needs"), required=False
    )

    def __init__(self, upload: Upload, layout: Layout, user: Any, data: Any = None) -> None:
        super().__init__(data, initial={"extend_profile": upload.extend_profile})
        self.layout = layout
        if not user.is_superuser:
            del self.fields["extend_profile"]
        kind = kind_named(upload.kind) if upload.kind else None
        labels = {c.field: kind.field_label(c.field) for c in kind.columns} if kind else {}
        choices = [("", _("(not used)")), *labels.items()]
        for position, (header, field) in enumerate(layout.fields.items()):
            self.fields[f"column_{position}"] = forms.ChoiceField(
                choices=choices, label=header, initial=field, required=False
            )
        self.shared = [
            column.field
            for column in (kind.columns if kind else ())
            if column.exported and column.field not in _NO_DEFAULT
        ]
        for name in self.shared:
            self.fields[f"default_{name}"] = forms.CharField(
                label=labels[name],
                initial=upload.defaults.get(name),
                required=False,
                max_length=500,
            )

    @property
    def columns(self) -> list[tuple[forms.BoundField, list[str]]]:
        samples = self.layout.samples.values()
        return [(self[f"column_{position}"], values) for position, values in enumerate(samples)]

    @property
    def default_fields(self) -> list[forms.BoundField]:
        return [self[f"default_{name}"] for name in self.shared]

    def chosen_fields(self) -> dict[str, str]:
        return {h: self.cleaned_data[f"column_{n}"] for n, h in enumerate(self.layout.fields)}

    def chosen_defaults(self) -> dict[str, str]:
        values = {name: self.cleaned_data[f"default_{name}"] for name in self.shared}
        return {name: value for name, value in values.items() if value}
