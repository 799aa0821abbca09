"""Finds a law's split text: the best open file's, or an editor's correction of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from catalog.db.bulk import batches
from catalog.files.access import is_public
from catalog.files.models.derived import State
from catalog.formats.acts.model import PARSER_VERSION, Act
from catalog.formats.attachments import PICTURES, TEXT, Attachment, attachments_of
from catalog.formats.documents.signatures import DOCX, HTML, ODT, PDF, PLAIN, RTF, XML
from catalog.laws.text.models import FollowedText, SplitText, TextCorrection
from catalog.laws.text.packing import Packed, pack, unpack
from catalog.records.models import AttachedFile, Record

Held = TypeVar("Held", bound=Record)

# Each gets the ids of laws whose original text is new, different or gone. It is called outside
# the write lock, and again with the same ids if the process dies before it returns.
text_changed: list[Callable[[Sequence[int]], object]] = []

# The types of file that are split, the best first.
MEDIA_TYPES = (XML, HTML, DOCX, ODT, RTF, PLAIN, PDF, *PICTURES)


class Source(NamedTuple):
    """Where a law's text comes from."""

    file: Attachment
    digest: str
    # Without its `act`, which is loaded when it is wanted.
    correction: TextCorrection | None = None


def text_files(record: Record, closed_too: bool = False) -> list[Attachment]:
    """List the files that may hold a law's text, the best first."""
    if '"attachments"' not in record.content:
        return []
    files = [
        file
        for file in attachments_of(record.data)
        if file.role == TEXT and file.media_type in MEDIA_TYPES
        if closed_too or is_public(record, file)
    ]
    return sorted(files, key=lambda file: MEDIA_TYPES.index(file.media_type))


def latest_corrections(ids: Iterable[int]) -> dict[int, TextCorrection]:
    """Return each law's latest correction, unless an editor has taken it back."""
    rows = TextCorrection.objects.filter(law__in=list(ids)).defer("act").order_by("pk")
    latest = {row.law_id: row for row in rows}
    return {pk: row for pk, row in latest.items() if row.digest}


def sources_of(records: Iterable[Record], closed_too: bool = False) -> dict[int, Source]:
    """Find the source of each law that has a text. Only editors may be given `closed_too`."""
    files = {record.pk: found for record in records if (found := text_files(record, closed_too))}
    if not files:
        return {}
    hashes = {file.sha256 for found in files.values() for file in found}
    digests = dict(SplitText.objects.filter(pk__in=hashes).values_list("pk", "digest"))
    corrections = latest_corrections(files)
    chosen = ((pk, _choose(found, digests, corrections.get(pk))) for pk, found in files.items())
    return {pk: source for pk, source in chosen if source}


def _choose(
    files: list[Attachment], digests: Mapping[str, str], correction: TextCorrection | None
) -> Source | None:
    """Prefer a correction while its file is here, or another that reads the same.

    A file may have been replaced because it said what should not be public.
    """
    for file in files if correction else ():
        assert correction is not None
        reads_the_same = correction.file_digest and correction.file_digest == digests.get(
            file.sha256
        )
        if file.sha256 == correction.sha256 or reads_the_same:
            return Source(file, correction.digest, correction)
    return next((Source(f, digests[f.sha256]) for f in files if digests.get(f.sha256)), None)


def source_of(record: Record, closed_too: bool = False) -> Source | None:
    return sources_of([record], closed_too).get(record.pk)


def best_to_read(records: Sequence[Held]) -> Held:
    """Choose among the records of one act the first that has a text, or else the first."""
    sources = sources_of(records) if len(records) > 1 else {}
    return next((record for record in records if record.pk in sources), records[0])


def acts_of(sources: Mapping[int, Source]) -> dict[int, Act]:
    """Load the sources' acts. A stored one that is damaged is queued to be made again."""
    hashes = {source.file.sha256 for source in sources.values() if not source.correction}
    split = dict(SplitText.objects.filter(pk__in=hashes).values_list("pk", "act"))
    acts = {}
    for pk, (file, _, correction) in sources.items():
        if act := unpack(correction.act if correction else split.get(file.sha256, b"")):
            acts[pk] = act
        elif not correction:
            SplitText.objects.filter(pk=file.sha256).update(state=State.WAITING, digest="")
    return acts


def original_texts(records: Iterable[Record]) -> dict[int, Act]:
    """Return `original_text` by id for a batch of laws, leaving out those with none."""
    return acts_of(sources_of(records))


def original_text(record: Record) -> Act | None:
    """Return a law's text as its open file has it, with an editor's corrections."""
    return original_texts([record]).get(record.pk)


def store_split(acts: Iterable[tuple[Attachment, Act | Packed]]) -> None:
    """Keep acts that the caller has read from these files, so that they are not split again."""
    for batch in batches(acts, 200):
        rows = {
            file.sha256: SplitText(
                file.sha256,
                file.media_type,
                # A PDF may have scanned pages, for which the queue looks.
                state=State.WAITING if file.media_type == PDF else State.DONE,
                parser_version=PARSER_VERSION,
                **(act if isinstance(act, Packed) else pack(act))._asdict(),
            )
            for file, act in batch
        }
        SplitText.objects.bulk_create(rows.values(), ignore_conflicts=True)
        look_again_at(list(rows))


def look_again_at(hashes: Sequence[str]) -> None:
    """Have the laws that hold these files looked at for a change of text."""
    holders = AttachedFile.objects.filter(sha256__in=hashes).values("record")
    FollowedText.objects.filter(law__in=holders).update(sequence=0)
