"""Theses over REST. What JSON has no field for, such as affiliations, stays as it is stored."""

from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from msgspec.structs import replace
from rest_framework import serializers

from catalog.records.models import Record
from catalog.rest.fields import Number, StrictSerializer, Text, Texts, entries
from catalog.rest.filters import DateFilter, RecordFilter, TextFilter, WholeNumberFilter
from catalog.rest.links import AddressField, edited_links, first_address
from catalog.rest.serializers import Edit, RecordSerializer
from catalog.rest.viewsets import RecordViewSet
from catalog.theses import labels
from catalog.theses.formats import record as thesis
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.fields import FLAT, read_fields, split_keywords, to_fields
from catalog.theses.formats.merging import edited, merge_fields
from catalog.theses.formats.people import inverted, read_name
from catalog.theses.formats.texts import short_code
from catalog.theses.formats.values import Values, address
from catalog.theses.models import CommitteeMember, ThesisFile

_SINGLE = (
    "title", "degree", "degree_name", "programme", "area", "institution", "date", "city",
    "language", "abstract", "pages", "library", "visibility",
)  # fmt: skip
_LISTS = ("other_title", "author", "advisor", "coadvisor", "committee", "keywords", "rights")


def _people(help_text: Any) -> Texts:
    return Texts(help_text, split=lambda text: text.split(";"))


class FileSerializer(StrictSerializer):
    url = serializers.CharField()
    format = Text(_("A media type, such as application/pdf."))
    access = Text(_("Publico or Restrito."))


class AbstractSerializer(StrictSerializer):
    value = Text(required=True, allow_blank=False)
    language = Text()


class ThesisSerializer(RecordSerializer):
    title = Text()
    other_title = Texts(_("The title in other languages."))
    author = _people(_("As Surname, Forename."))
    advisor = _people(_("As Surname, Forename."))
    coadvisor = _people(_("As Surname, Forename."))
    committee = _people(_("The other members. A role may follow in brackets."))
    degree = Text(_("A key such as master, or words such as Doutorado em Física."))
    degree_name = Text(_("The title awarded."))
    programme = Text()
    area = Text()
    institution = Text(_("Its name, with any acronym in brackets."))
    date = Text(_("Of the defence: a day, a month or a year."))
    year = Number(_("Needed only when there is no date."), max_value=9999)
    city = Text()
    language = Text(_("A name or a code."))
    abstract = Text(_("All the abstracts as one text."))
    abstracts = entries(AbstractSerializer, _("Each abstract with its language."))
    keywords = Texts(split=split_keywords)
    pages = Text()
    url = AddressField(_("The address of the first file."))
    files = entries(FileSerializer, _("Where to read it, in full."))
    rights = Texts()
    library = Text(_("The depositary library."))
    visibility = serializers.ChoiceField(
        list(labels.VISIBILITIES),
        required=False,
        help_text=_("For editors. Only “shown” is public."),
    )
    private_fields = frozenset({"visibility"})

    def show(self, record: Record) -> dict[str, Any]:
        content: thesis.ThesisRecord = record.data
        fields = to_fields(content)
        shown: dict[str, Any] = {name: fields.get(name, [""])[0] for name in _SINGLE}
        shown |= {name: fields.get(name, []) for name in _LISTS}
        return shown | {
            "year": int(content.year) if content.year else None,
            "abstracts": [{"value": a.value, "language": a.language} for a in content.abstracts],
            "url": first_address(content.files),
            "files": [
                {"url": f.url, "format": f.format, "access": f.access} for f in content.files
            ],
            "visibility": content.visibility,
        }

    def content_from(self, edit: Edit) -> thesis.ThesisRecord:
        fields = {name: [edit.value(name)] for name in _SINGLE}
        fields |= {name: edit.value(name, []) for name in _LISTS}
        touched = {name for name in fields if edit.touches(name)}
        if edit.changed.get("year") and not edit.changed.get("date"):
            fields["date"] = [str(edit.changed["year"])]
            touched.add("date")
        if "degree" in edit.changed and "degree_name" not in edit.changed:
            fields["degree_name"] = []
        reading = read_fields(fields, Values(), {})
        edit.problems += reading.problems
        edit.hints = reading.unread
        stored, new = edit.stored, reading.thesis
        assert new is not None
        content = merge_fields(stored, new, touched) if stored else new
        content = replace(
            content, files=self._files(edit), abstracts=self._abstracts(edit, content.abstracts)
        )
        return edited(stored, content) if stored else content

    def given(self, edit: Edit) -> frozenset[str]:
        unsaid = self.private_fields - edit.changed.keys()
        return frozenset({FLAT, "url", *_SINGLE, *_LISTS}) - unsaid

    def _files(self, edit: Edit) -> tuple[thesis.File, ...]:
        stored = edit.stored.files if edit.stored else ()
        captions = {file.url: file.captions for file in stored}

        def read(values: dict[str, Any]) -> thesis.File:
            url = address(values["url"])
            return thesis.File(**values | {"url": url}, captions=captions.get(url, ()))

        return edited_links(edit, "files", stored, read)

    def _abstracts(self, edit: Edit, read: tuple[thesis.Text, ...]) -> tuple[thesis.Text, ...]:
        """From the list if that was edited, or is all that was sent; otherwise from the text."""
        if "abstracts" in edit.changed:
            return tuple(
                thesis.Text(each["value"], short_code(each.get("language", "")))
                for each in edit.changed["abstracts"]
            )
        is_only_list = "abstract" in edit.omitted and "abstracts" not in edit.omitted
        return edit.stored.abstracts if is_only_list else read


def _named(column: str, name: str) -> Q:
    """In either order: `Ana Souza` or `Souza, Ana`."""
    spellings = (name, inverted(read_name(name)))
    return Q(*((f"{column}__icontains", each) for each in spellings), _connector=Q.OR)


def _seated(name: str, **seat: Any) -> Q:
    return Q(pk__in=CommitteeMember.objects.filter(_named("name", name), **seat).values("thesis"))


class ThesisFilter(RecordFilter):
    title = TextFilter(_("The whole title."), lookup="iexact")
    author = TextFilter(_("A name, or part of one."), where=lambda name: _named("author", name))
    advisor = TextFilter(
        _("A name, or part of one."),
        where=lambda name: _seated(name, role__in=(thesis.ADVISOR, thesis.COADVISOR)),
    )
    committee = TextFilter(_("A name, or part of one."), where=_seated)
    degree = TextFilter(
        _("A key such as master, or a name such as Mestrado."),
        where=lambda text: Q(degree=read_degree(text).degree or text),
    )
    programme = TextFilter(_("The whole name."), lookup="iexact")
    institution = TextFilter(_("A name, or part of one."), lookup="icontains")
    date = DateFilter()
    year = WholeNumberFilter(_("The year of the date."))
    language = TextFilter(
        _("A name or a code."), where=lambda text: Q(language=short_code(text) or text)
    )
    url = TextFilter(
        _("The address of any of its files."),
        where=lambda url: Q(pk__in=ThesisFile.objects.filter(url=url).values("thesis")),
    )


class ThesisViewSet(RecordViewSet):
    kind = "thesis"
    serializer_class = ThesisSerializer
    filterset_class = ThesisFilter
