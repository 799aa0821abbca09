"""Sends each of an import's files to its law: one that is here, a new one, or none."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import partial

from django.db.models import QuerySet
from django.utils.translation import gettext_noop
from msgspec.structs import replace

from catalog.formats.designations import Designation
from catalog.formats.documents.signatures import HTML
from catalog.formats.lexml.built_in_terms import type_for
from catalog.formats.lexml.record import LexmlRecord, Text, in_schema_order
from catalog.formats.lexml.vocabulary import LOCALITY, TYPE
from catalog.formats.problems import Problem, error, warning
from catalog.formats.tables.table import Row
from catalog.formats.text import match_key
from catalog.formats.urn import Urn, canonical
from catalog.formats.urn_matching import dates_agree
from catalog.laws.file_names import NumberedLaws
from catalog.laws.from_files import naming
from catalog.laws.from_files.naming import Identity
from catalog.laws.readers import read_row
from catalog.laws.rows import stored_value
from catalog.profiles.terms import current_vocabulary
from catalog.records.documents import Destination, Document
from catalog.records.models import Record, Status
from catalog.records.submissions import Submission

_UNNAMED = gettext_noop(
    "“{name}” was not attached: no row names it, and neither its text nor its name is an act's, "
    "as lei-1234-2019.pdf is."
)
_STRAY = gettext_noop(
    "“{name}” was not attached: it is a list of acts or an error page, and not an act's text."
)
_NO_RECORD = gettext_noop(
    "“{name}” was not attached: no record here is the act that it is named for. A name alone "
    "makes a law only with its year, and a default for the place (--default locality=PLACE)."
)
_NO_ACT = gettext_noop("“{name}” was not attached: no record here is the act that it is named for.")
# How alike two ementas must be to pass for one, typed twice.
_SAME_WORDS = 0.8


@dataclass
class _Act:
    """The files of one act. The first is the one that says most."""

    files: list[Identity]
    designation: Designation
    place: str

    @property
    def ementa(self) -> str:
        return next(filter(None, map(_ementa_of, self.files)), "")


def place_files(
    documents: Sequence[Document], defaults: Mapping[str, str], among: QuerySet[Record]
) -> Iterator[Destination]:
    """Find or make the law of each document. One that has none gets a problem that says why."""
    return _Placing(defaults).place(documents, among)


class _Placing:
    def __init__(self, defaults: Mapping[str, str]) -> None:
        self.defaults, self.vocabulary = defaults, current_vocabulary()
        self.home = naming.default_place(defaults, self.vocabulary)

    def place(
        self, documents: Sequence[Document], among: QuerySet[Record]
    ) -> Iterator[Destination]:
        files = []
        for each in (naming.identify(d, self.home, self.vocabulary) for d in documents):
            if each.front.is_stray_page and not each.is_annex:
                yield _left([each], "file-not-an-act", _STRAY)
            elif each.document.holder and each.is_act:
                yield Destination([each.document], each.document.holder)
            elif each.act:
                files.append(each)
            elif each.is_act:
                yield self._new(_Act([each], Designation("", ""), each.place))
            else:
                yield _left([each], "file-unmatched", _UNNAMED)
        self._mend_borrowed_epigrafes(files)
        acts = self._grouped(files)
        laws = NumberedLaws([act.designation for act in acts], among, self.vocabulary)
        yield from (self._destination(act, laws) for act in acts)

    def _key(self, act: Designation | None) -> tuple[str, str]:
        assert act is not None
        return naming.type_key(act.type, self.vocabulary), act.number.lower().lstrip("0")

    def _mend_borrowed_epigrafes(self, files: list[Identity]) -> None:
        """Go by a file's name where its epígrafe is that of another file, with another ementa."""
        sure, unsure = defaultdict(list), []
        for each in files:
            if each.named and self._key(each.named) != self._key(each.act):
                unsure.append(each)
            else:
                sure[self._key(each.act)].append(each)
        for each in unsure:
            assert each.act and each.named
            rivals = [r for r in sure[self._key(each.act)] if _same_year(r.act, each.act)]
            if any(_differ(_ementa_of(rival), _ementa_of(each)) for rival in rivals):
                closing, named = each.front.closing_date, each.named
                each.act = named._replace(date=closing) if closing.startswith(named.date) else named
                each.has_title = False
                each.doubts = [doubt for doubt in each.doubts if doubt.code != "act-disagrees"]
                each.doubts.append(naming.disagreement(each, self.vocabulary))

    def _grouped(self, files: list[Identity]) -> list[_Act]:
        """Gather the files of each act, keeping the order in which the acts came."""
        position = {each.document: number for number, each in enumerate(files)}
        by_key: dict[tuple[str, str], list[_Act]] = defaultdict(list)
        for each in sorted(files, key=_vagueness):
            assert each.act is not None
            alike = by_key[self._key(each.act)]
            fitting = [act for act in alike if self._belongs(each, act)]
            if len(fitting) == 1:
                if _differ(_ementa_of(each), fitting[0].ementa):
                    each.doubts.append(_other_ementa(each, fitting[0].files[0]))
                fitting[0].files.append(each)
                if each.act.date.startswith(fitting[0].designation.date):
                    fitting[0].designation = fitting[0].designation._replace(date=each.act.date)
            else:
                alike.append(_Act([each], each.act, each.act.locality or each.place))
        acts = [act for alike in by_key.values() for act in alike]
        for act in acts:
            act.files[1:] = sorted(act.files[1:], key=lambda each: position[each.document])
        return sorted(acts, key=lambda act: position[act.files[0].document])

    def _belongs(self, file: Identity, act: _Act) -> bool:
        own, other, first = file.act, act.designation, act.files[0]
        assert own is not None
        if not own.date and not first.is_from_text and other.date:
            # `L12.pdf` beside `lei-12-2020.pdf` may be any year's, among the laws that are here.
            return False
        pairs = [(own.body, other.body), (own.sphere, other.sphere)]
        pairs.append((_series(own.type), _series(other.type)))
        pairs.append((own.locality or file.place, act.place or self.home))
        return (
            _same_year(own, other)
            and all(one == two for one, two in pairs if one and two)
            and (dates_agree(own.date, other.date) or not _differ(_ementa_of(file), act.ementa))
        )

    def _destination(self, act: _Act, laws: NumberedLaws) -> Destination:
        first, files = act.files[0], act.files
        new = self._new(act)
        assert new.new is not None
        urn = canonical(new.new.content.urn)
        found = self._laws_of(act, urn, laws)
        if len(found) == 1:
            if not dates_agree(act.designation.date, found[0][0].dates):
                if not first.is_from_text:
                    return _left(files, "file-unmatched", _NO_ACT)
                first.document.problems.append(_other_day(first, found[0][1]))
            complete = partial(_with_ementa, act.ementa)
            return Destination(new.documents, found[0][1], complete=complete)
        if found:
            return _ambiguous(files, [law for _, law in found])
        if first.is_annex and not first.is_from_text:
            return _left(files, "file-unmatched", _NO_ACT)
        if first.is_act:
            return new
        if first.document.file.media_type == HTML and not first.front.has_articles:
            return _left(files, "file-unmatched", _NO_ACT)
        if not urn:
            return _left(files, "file-unmatched", _NO_RECORD)
        first.document.problems.append(
            _by_name(first, naming.spelt(act.designation, self.vocabulary))
        )
        return new

    def _laws_of(self, act: _Act, urn: Urn | None, laws: NumberedLaws) -> list[tuple[Urn, Record]]:
        """List the laws that an act may be: the nearest of those of its year and place."""
        date = act.designation.date
        found = laws.fitting(act.designation._replace(date=date[:4]))
        if not urn:
            found = [each for each in found if each[1].status != Status.DELETED]
        if place := urn.locality if urn else act.place:
            found = [each for each in found if each[0].locality == place]
        found = [
            (own, law)
            for own, law in found
            if dates_agree(date, own.dates) or not _differ(act.ementa, _stored_ementa(law.data))
            if not (urn and _are_other_bodies(own, urn))
        ]
        for is_nearer in (
            lambda own, law: law.status != Status.DELETED,
            lambda own, law: own.locality == self.home,
            lambda own, law: dates_agree(date, own.dates),
            lambda own, law: urn and own.authority == urn.authority,
        ):
            found = [each for each in found if is_nearer(*each)] or found
        return found

    def _new(self, act: _Act) -> Destination:
        """Read an act's files as a row of a list would be read."""
        first, named = act.files[0], act.designation
        cells = {TYPE: named.type, "number": named.number}
        cells["date" if len(named.date) > 4 else "year"] = named.date
        cells |= {"urn": first.front.urn if canonical(first.front.urn) else ""}
        cells |= {"title": first.front.epigrafe if first.has_title else "", "summary": act.ementa}
        file = first.document.file
        raw = {name: value for name, value in cells.items() if value}
        cells |= naming.issuer_cells(first, self.defaults, self.home, self.vocabulary)
        fields = {name: [("", value)] for name, value in self.defaults.items()}
        fields |= {name: [(name, value)] for name, value in cells.items() if value}
        submission = read_row(Row(0, raw, fields, defaults=self.defaults))
        submission.raw = {"file": file.name, **raw, "sha256": file.sha256}
        submission.problems = [_for_a_file(each, submission) for each in submission.problems]
        for each in act.files:
            each.document.problems += each.doubts
        return Destination([each.document for each in act.files], new=submission)


def _vagueness(file: Identity) -> tuple[bool, bool, bool, int]:
    date = file.act.date if file.act else ""
    return file.is_annex, not file.is_from_text, not file.place, -len(date)


def _series(act_type: str) -> str:
    """Return what tells two series of one type apart: `pls` and `plc` are each numbered from 1."""
    key = act_type if ";" in act_type else type_for(act_type, "senado.federal") or ""
    return key.partition(";")[2]


def _same_year(one: Designation | None, other: Designation | None) -> bool:
    return bool(one and other and dates_agree(one.date[:4], other.date[:4]))


def _are_other_bodies(one: Urn, other: Urn) -> bool:
    """Tell whether two URNs each name a body, not just a sphere, and not the same one."""
    bodies = {one.authority, other.authority} - {"federal", "estadual", "municipal", "distrital"}
    return len({body.partition(";")[0] for body in bodies}) == 2


def _ementa_of(file: Identity) -> str:
    return file.front.ementa if file.is_act and not file.is_annex else ""


def _stored_ementa(content: LexmlRecord) -> str:
    return next((text.value for text in content.texts_of("Ementa") if text.value.strip()), "")


def _differ(one: str, other: str) -> bool:
    """Tell whether two ementas are plainly of different acts."""
    matcher = SequenceMatcher(None, match_key(one[:500]), match_key(other[:500]), autojunk=False)
    return bool(one and other) and matcher.ratio() < _SAME_WORDS


def _with_ementa(ementa: str, content: LexmlRecord) -> LexmlRecord:
    if not ementa or _stored_ementa(content):
        return content
    texts = [*content.texts, Text("Ementa", stored_value("Ementa", ementa))]
    return replace(content, texts=in_schema_order(texts))


def _for_a_file(problem: Problem, submission: Submission) -> Problem:
    """Reword the advice that a list's row is given about a URN's missing parts."""
    if problem.code != "part-missing":
        return problem
    template = gettext_noop(
        "The file does not say: {fields}. Mend it in the rejection queue, which keeps the file."
    )
    if problem.field == LOCALITY and (submission.hints or {}).get("number"):
        template = gettext_noop(
            "The file does not say: {fields}. Import it again with its place "
            "(--default locality=PLACE), or mend it in the rejection queue."
        )
    return error(problem.code, problem.field, template, kit_error=5, **problem.values)


def _left(files: list[Identity], code: str, template: str, **values: object) -> Destination:
    for each in files:
        name = each.document.file.name
        each.document.problems.append(warning(code, "", template, name=name, **values))
    return Destination([each.document for each in files])


def _ambiguous(files: list[Identity], laws: list[Record]) -> Destination:
    template = gettext_noop(
        "“{name}” was not attached, since it fits {count} records: {records}. Put the "
        "date in its name, or attach it on the record's page."
    )
    labels = "; ".join(law.label for law in laws[:5])
    return _left(files, "file-ambiguous", template, count=len(laws), records=labels)


def _other_day(file: Identity, law: Record) -> Problem:
    return warning(
        "act-disagrees",
        "date",
        "“{name}” is dated {date}, and went to “{title}”, whose date stays as it is.",
        name=file.document.file.name,
        date=file.act.date if file.act else "",
        title=law.label,
    )


def _other_ementa(file: Identity, first: Identity) -> Problem:
    return warning(
        "act-disagrees",
        "summary",
        "“{name}” names the same act as “{other}”, and joined it, but has another ementa.",
        name=file.document.file.name,
        other=first.document.file.name,
    )


def _by_name(file: Identity, act: str) -> Problem:
    return warning(
        "act-by-name",
        "",
        "No epígrafe was found in “{name}”, so {act} was made from its name.",
        name=file.document.file.name,
        act=act,
    )
