from typing import Any

from django import forms
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from catalog.imports.defaults import NO_DEFAULT
from catalog.imports.models import Upload
from catalog.imports.preview import Layout
from catalog.records import file_labels
from catalog.records.kinds import Kind, all_kinds, kind_named
from catalog.records.models import Collection

_SWITCHES = ("extend_profile", "overwrite", "restore")


def importable_kinds(user: Any) -> list[Kind[Any]]:
    own = Collection.objects.editable_by(user).filter(mirrored=False)
    return [
        k
        for k in all_kinds()
        if k.sheets.columns and (user.is_superuser or k.curation.collections(own).exists())
    ]


class FileForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        max_length=255,
        help_text=_(
            "A spreadsheet (CSV, XLSX, XLS, ODS) as you keep it, or records in XML, MARC or "
            "BibTeX. Or an act's text (web page, DOCX, PDF). Or a zip or tar archive: of a "
            "spreadsheet and its files, or of the texts of many acts."
        ),
    )
    beside = forms.FileField(
        label=_("Its files"),
        required=False,
        max_length=255,
        widget=forms.FileInput({"accept": ".zip"}),
        help_text=_("If the spreadsheet has a column “file” or “cover”: a zip of those files."),
    )
    collection = forms.ModelChoiceField(Collection.objects.none(), label=_("Collection"))
    kind = forms.ChoiceField(label=_("Kind"), required=False)

    def __init__(self, user: Any, *args: Any) -> None:
        super().__init__(*args)
        own = Collection.objects.editable_by(user).filter(mirrored=False)
        collection: Any = self.fields["collection"]
        collection.queryset = own
        if user.is_superuser:
            collection.help_text = format_html(
                '<a href="{}">{}</a>',
                reverse("admin:records_collection_add"),
                _("Add a collection, if yours is not listed"),
            )
        if own.count() == 1:
            collection.empty_label = None
        self.kinds = [(kind.name, capfirst(kind.plural)) for kind in importable_kinds(user)]
        guess = [("", _("Tell from the file"))]
        self.fields["kind"].choices = guess + self.kinds  # type: ignore[attr-defined]

    def clean_beside(self) -> Any:
        beside, file = self.cleaned_data["beside"], self.cleaned_data.get("file")
        if beside and not beside.name.lower().endswith(".zip"):
            raise forms.ValidationError(_("Put the files in a zip, and send that."))
        if beside and file and file.name.lower().endswith(".zip"):
            raise forms.ValidationError(
                _("Send one zip with everything, or the spreadsheet itself and a zip of its files.")
            )
        return beside


class ReadingForm(forms.Form):
    """Which column is which field, and the values for rows that lack them."""

    extend_profile = forms.BooleanField(
        label=_("Add the LexML publishers and profile rules that the file needs"), required=False
    )
    overwrite = forms.BooleanField(
        label=_("Where both the file and the record have changed, take the file's value"),
        required=False,
    )
    restore = forms.BooleanField(
        label=_("Publish again the file's records that were withdrawn"), required=False
    )
    dates = forms.ChoiceField(
        label=_("A date such as 3/5/1998 is"),
        choices=[
            ("", _("Tell from the file")),
            ("dmy", _("day/month/year")),
            ("mdy", _("month/day/year")),
        ],
        required=False,
    )

    def __init__(self, upload: Upload, layout: Layout, user: Any, data: Any = None) -> None:
        super().__init__(data, initial={name: getattr(upload, name) for name in self.base_fields})
        self.layout, self.earlier_defaults = layout, upload.defaults
        if not layout.fields:
            del self.fields["dates"]
        if not upload.collection.shelves.filter(total__gt=0).exists():
            del self.fields["overwrite"], self.fields["restore"]
        if not user.is_superuser:
            del self.fields["extend_profile"]
        kind = kind_named(upload.kind) if upload.kind else None
        labels = {c.field: kind.field_label(c.field) for c in kind.sheets.columns} if kind else {}
        about_files = file_labels.COLUMNS if kind and kind.holds_files else {}
        choices = [("", _("(not used)")), *labels.items(), *about_files.items()]
        for position, (header, field) in enumerate(layout.fields.items()):
            self.fields[f"column_{position}"] = forms.ChoiceField(
                choices=choices, label=header, initial=field, required=False
            )
        self.shared = [
            column.field
            for column in (kind.sheets.columns if kind else ())
            if column.exported and column.field not in NO_DEFAULT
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
        """One that was cleared stays, empty, so that the collection forgets it."""
        values = {name: self.cleaned_data[f"default_{name}"] for name in self.shared}
        return {
            name: value for name, value in values.items() if value or name in self.earlier_defaults
        }

    @property
    def switches(self) -> list[forms.BoundField]:
        return [self[name] for name in _SWITCHES if name in self.fields]

    def chosen_options(self) -> dict[str, Any]:
        switches = {name: self.cleaned_data.get(name, False) for name in _SWITCHES}
        return switches | {"dates": self.cleaned_data.get("dates", "")}
