"""A row of `registro_item` as a submission."""

import re

from catalog.formats import xml
from catalog.formats.lexml.record import NAMESPACE
from catalog.formats.problems import InputError, error, warning
from catalog.formats.text import fold
from catalog.imports.kit.tables import Row
from catalog.imports.options import ImportOptions
from catalog.imports.xml_files import read_element
from catalog.records.kinds import all_kinds
from catalog.records.submissions import Submission

_NOT_IN_SET_SPEC = re.compile(r"[^A-Za-z0-9_.!~*'()-]+")
_LONGEST_SET_SPEC = 255


def set_spec(name: str) -> str:
    """Turn a Kit's set name, which may be any text, into a setSpec that OAI-PMH allows."""
    plain = name if name.isascii() else fold(name)
    levels = (_NOT_IN_SET_SPEC.sub("_", level) for level in plain[:_LONGEST_SET_SPEC].split(":"))
    return ":".join(filter(None, levels))


def kit_options() -> ImportOptions:
    holds = (kind for kind in all_kinds() for form in kind.formats if form.namespace == NAMESPACE)
    return ImportOptions(next(holds).name)


def read_row(row: Row, options: ImportOptions, has_profile: bool) -> Submission:
    if row.deleted:
        submission = Submission(options.kind, delete=True, tombstone_if_unknown=True)
    else:
        submission = _read_xml(row.xml, options)
    submission.identifier, submission.raw = row.identifier, row.xml
    submission.named_set, submission.supersedes = set_spec(row.set_spec), True
    problems = submission.problems
    if not row.identifier:
        problems.append(
            error("identifier-missing", "identifier", "id_registro_item is empty.", kit_error=1)
        )
    if submission.named_set != row.set_spec:
        problems.append(
            warning(
                "set-renamed",
                "",
                "OAI-PMH allows no set “{name}”, so here it is “{spec}”.",
                name=row.set_spec,
                spec=submission.named_set,
            )
        )
    if row.outside_profile and not (has_profile or row.deleted):
        problems.append(
            error(
                "kit-refused",
                "urn",
                "The Kit found this record outside its profile. Import the Kit's "
                "lexml_nbconfig.xml to have it checked here.",
                kit_error=6,
            )
        )
    return submission


def _read_xml(data: bytes, options: ImportOptions) -> Submission:
    try:
        if not data.strip():
            raise InputError("metadata-missing", "tx_metadado_xml is empty.", kit_error=2)
        return read_element(xml.parse(data), options)
    except InputError as failure:
        return Submission(options.kind, None, [failure.problem])
