"""The four XML formats, behind one reader and one writer."""

from collections.abc import Callable, Mapping
from functools import partial

from msgspec.structs import replace

from catalog.formats import dublin_core, xml
from catalog.theses.formats import etdms
from catalog.theses.formats.etdms_reader import ROOTS, read_etdms
from catalog.theses.formats.flat import read_fields
from catalog.theses.formats.mtd import MTD, MTD2, write_mtd
from catalog.theses.formats.mtd_reader import VERSIONS, read_mtd
from catalog.theses.formats.record import Holder, Organisation, Reading, ThesisRecord
from catalog.theses.formats.values import Values

WRITERS: dict[str, Callable[[ThesisRecord, Holder], str]] = {
    MTD2.prefix: partial(write_mtd, version=MTD2),
    MTD.prefix: partial(write_mtd, version=MTD),
    etdms.PREFIX: etdms.write_etdms,
    dublin_core.PREFIX: etdms.write_dc,
}
# The attribute that each of these names in `Reading.assumed` is a part of.
_PARTS = {
    "title": "titles", "other_title": "titles", "advisor": "committee", "coadvisor": "committee",
}  # fmt: skip


def write_all(thesis: ThesisRecord, holder: Holder) -> dict[str, str]:
    """Write a thesis in each XML format, by prefix. ETD-MS is left out if it has no date."""
    prefixes = (prefix for prefix in WRITERS if thesis.date or prefix != etdms.PREFIX)
    return {prefix: WRITERS[prefix](thesis, holder) for prefix in prefixes}


def opens_thesis(node: xml.Element) -> bool:
    """Tell whether an element opens a thesis, in any of its XML formats."""
    name = xml.local_name(node)
    return name in ROOTS or name.lower() in VERSIONS


def read_markup(node: xml.Element, defaults: Mapping[str, str] | None = None) -> Reading:
    """Read a thesis from any of its XML formats, and fill its gaps from the defaults."""
    reading = read_etdms(node) if xml.local_name(node) in ROOTS else read_mtd(node)
    if defaults and reading.thesis:
        usual = read_fields({}, Values(), defaults)
        missing = {
            name: getattr(usual.thesis, name)
            for name in ThesisRecord.__struct_fields__
            if getattr(reading.thesis, name) in ("", (), Organisation())
        }
        reading.thesis = replace(reading.thesis, **missing)
        reading.problems += usual.problems
        reading.assumed = frozenset(n for n in usual.assumed if _PARTS.get(n, n) in missing)
    return reading
