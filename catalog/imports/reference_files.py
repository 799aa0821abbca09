"""Files that configure the catalog: LexML's profile and vocabularies."""

import re
from collections import Counter
from itertools import dropwhile

from catalog.formats import xml
from catalog.formats.lexml import profile, vocabulary_files
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem
from catalog.formats.tables.table import read_sheets
from catalog.imports.options import ImportOptions
from catalog.profiles.configuration import store_profile
from catalog.profiles.terms import store_terms
from catalog.records.submissions import Origin

_TITLE_LINES = 20


def _is_header(line: str) -> bool:
    return bool(re.search(r"\babout\b", line, re.I) and re.search(r"\bpref ?label\b", line, re.I))


def is_reference(probe: Probe) -> bool:
    if probe.xml_root:
        return probe.xml_root == profile.ROOT or (probe.xml_root == "RDF" and "skos" in probe.text)
    return any(map(_is_header, probe.text.split("\n", _TITLE_LINES)[:_TITLE_LINES]))


def import_reference(
    probe: Probe, options: ImportOptions, origin: Origin, problems: list[Problem]
) -> Counter[str]:
    """Import a profile or a vocabulary, and count its publishers or terms by result."""
    if origin.is_editor:
        raise InputError("forbidden", "Only an administrator may import profiles and vocabularies.")
    name = probe.path.name
    if probe.xml_root:
        root = xml.parse(probe.path.read_bytes())
        if probe.xml_root == profile.ROOT:
            return store_profile(profile.read_profile(root), origin, problems, options.collection)
        return store_terms(vocabulary_files.read_rdf(root, name), origin)
    filled = (line.cells for line in read_sheets(probe)[0].lines() if any(line.cells))
    lines = dropwhile(lambda cells: not _is_header(" ".join(cells)), filled)
    header = next(lines, [])
    rows = (dict(zip(header, cells, strict=False)) for cells in lines)
    return store_terms(vocabulary_files.read_rows(rows, name), origin)
