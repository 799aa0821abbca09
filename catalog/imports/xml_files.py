"""XML files of records: one record, a list of them, or a saved OAI-PMH response."""

from collections.abc import Iterator

from catalog.formats import oai_responses, xml
from catalog.formats.kit_files import identifier_in
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem, error, warning
from catalog.formats.xml_stream import stream_elements
from catalog.imports.options import ImportOptions
from catalog.records.kinds import kind_reading
from catalog.records.submissions import Submission

# A damaged file larger than this stays where it is; the queue keeps its start.
_LARGEST_KEPT = 5_000_000


def is_xml(probe: Probe) -> bool:
    return (
        bool(probe.xml_root)
        or probe.text.lstrip().startswith("<?xml")
        or (probe.path.suffix.lower() == ".xml" and probe.text.lstrip()[:1] in ("", "<"))
    )


def read_xml(probe: Probe, options: ImportOptions) -> Iterator[Submission | Problem]:
    is_response = probe.xml_root == oai_responses.ROOT

    def wanted(node: xml.Element) -> bool:
        if is_response:
            return xml.local_name(node) in ("record", "error")
        return kind_reading(node) is not None

    named, found = identifier_in(probe.path.name), 0
    try:
        for node in stream_elements(probe.path, wanted):
            found += 1
            if xml.local_name(node) == "error":
                yield warning(
                    "oai-error", "", "The response holds no records: {code}.", code=node.get("code")
                )
                continue
            submission = (
                read_oai_record(node, options) if is_response else read_element(node, options)
            )
            if node.getparent() is None:
                submission.identifier = submission.identifier or named
                submission.raw = _start_of(probe)
            else:
                submission.row = found
            yield submission
    except InputError as failure:
        raw = _start_of(probe)
        yield Submission(options.kind, None, [failure.problem], "" if found else named, raw=raw)
        return
    if not found:
        raise InputError(
            "file-unknown",
            "This XML (“{root}”) holds no record of a kind that can be imported.",
            root=probe.xml_root,
        )


def _start_of(probe: Probe) -> bytes:
    with probe.path.open("rb") as file:
        return file.read(min(_LARGEST_KEPT, probe.path.stat().st_size))


def read_element(node: xml.Element, options: ImportOptions) -> Submission:
    if kind := kind_reading(node, options.kind):
        submission = kind.files.read_element(node, options.defaults)
    else:
        problem = error(
            "format-unknown",
            "",
            "“{root}” (line {line}) is not a record of the expected kind.",
            kit_error=3,
            root=xml.local_name(node),
            line=node.sourceline,
        )
        submission = Submission(options.kind, None, [problem])
    submission.raw = xml.serialize(node)
    return submission


def read_oai_record(node: xml.Element, options: ImportOptions) -> Submission:
    record = oai_responses.read_oai_record(node) if oai_responses.is_oai_record(node) else None
    if record and record.deleted:
        submission = Submission(options.kind, delete=True)
    elif record and record.metadata is not None:
        submission = read_element(record.metadata, options)
    else:
        problem = error("metadata-missing", "", "The record has no metadata.", kit_error=2)
        submission = Submission(options.kind, None, [problem], raw=xml.serialize(node))
    submission.identifier = record.identifier if record else ""
    submission.supersedes = True
    return submission
