"""Files that configure the catalog: LexML's profile and vocabularies."""

from collections import Counter

from catalog.formats import xml
from catalog.formats.lexml import profile, vocabulary_files
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError, Problem
from catalog.formats.tables.table import read_sheets
from catalog.imports.options import ImportOptions
from catalog.profiles.configuration import store_profile
from catalog.profiles.terms import store_terms
from catalog.records.submissions import Origin


def is_reference(probe: Probe) -> bool:
    if probe.xml_root:
        return probe.xml_root == profile.ROOT or (probe.xml_root == "RDF" and "skos" in probe.text)
    first_line = probe.text.lstrip().partition("\n")[0].lower()
    return "preflabel" in first_line and "about" in first_line


def import_reference(
    probe: Probe, options: ImportOptions, origin: Origin, problems: list[Problem]
) -> Counter[str]:
    """Counts publishers or terms by result."""
    if origin.is_editor:
        raise InputError("forbidden", "Only an administrator may import profiles and vocabularies.")
    name = probe.path.name
    if probe.xml_root:
        root = xml.parse(probe.path.read_bytes())
        if probe.xml_root == profile.ROOT:
            return store_profile(profile.read_profile(root), origin, problems, options.collection)
        return store_terms(vocabulary_files.read_rdf(root, name), origin)
    header, *lines = (line.cells for line in read_sheets(probe)[0].lines() if any(line.cells))
    rows = (dict(zip(header, cells, strict=False)) for cells in lines)
    return store_terms(vocabulary_files.read_rows(rows, name), origin)
