"""The columns that name a row's files and say who may have them. Every kind has them."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from catalog.formats.file_names import PICTURE_SUFFIXES, is_address, is_path
from catalog.formats.tables.columns import Column, header_key
from catalog.formats.tables.sheet import Line
from catalog.formats.tables.table import Table
from catalog.records.kinds import Kind

FILE, COVER, ACCESS, EMBARGO = "file", "cover", "file_access", "embargo"
# The field in which a kind takes links. A column of files may hold those too.
LINK = "url"
_AFTER_A_SUFFIX = r"(?:(?<=\.\w{3})|(?<=\.\w{4})) ?[;,]"
_BETWEEN_ANY = re.compile(rf"[|\n]|{_AFTER_A_SUFFIX} |[;, ](?=https?://)", re.IGNORECASE)
# An address may have these in it.
_BETWEEN_PATHS = re.compile(rf"{_AFTER_A_SUFFIX}|; ")


def split_paths(cell: str) -> list[str]:
    """Divide a cell into paths and addresses."""
    pieces = map(str.strip, _BETWEEN_ANY.split(cell))
    parts = (
        p for each in pieces for p in ([each] if is_address(each) else _BETWEEN_PATHS.split(each))
    )
    # Windows copies a path in quotation marks.
    return list(filter(None, (part.strip(' ";') for part in parts)))


def names_a_file(cell: str) -> bool:
    return any(map(is_path, split_paths(cell)))


def _names_a_picture(cell: str) -> bool:
    return any(is_path(p) and p.lower().endswith(PICTURE_SUFFIXES) for p in split_paths(cell))


def _column(field: str, headers: str, **details: Any) -> Column:
    return Column(field, tuple(headers.split(", ")), exported=False, **details)


FILE_COLUMNS = (
    _column(
        FILE,
        "arquivo, arquivos, files, pdf, arquivo pdf, nome do arquivo, caminho do arquivo, "
        "file name, file path, file attachments, ficheiro",
        several=True,
        fits=names_a_file,
    ),
    _column(
        COVER,
        "capa, imagem da capa, arquivo da capa, foto da capa, cover image, cover file",
        fits=_names_a_picture,
    ),
    _column(ACCESS, "acesso ao arquivo, acesso do arquivo, acesso, access, tipo de acesso"),
    _column(
        EMBARGO,
        "fim do embargo, embargo até, data do embargo, data de liberação, embargo date, "
        "embargo end, embargoed until, dc.date.embargo, dc.date.embargoEnd, dc.embargo.liftdate",
        is_date=True,
    ),
)


def columns_of(kind: Kind[Any]) -> tuple[Column, ...]:
    """List every column that a kind's sheets may have."""
    own = tuple(kind.sheets.columns)
    return own + FILE_COLUMNS if own and kind.holds_files else own


def add_file_columns(
    kind: Kind[Any], table: Table, sample: Sequence[Line], chosen: Mapping[str, str]
) -> None:
    """Map the columns about files, among those that the kind left or took for links.

    It follows the kind's own mapping, so files play no part in telling a sheet's kind.
    """
    if not kind.holds_files:
        return
    table.columns = columns_of(kind)
    mapping, decided = table.mapping, set(map(header_key, chosen))
    used = {p for positions in mapping.values() for p in positions}
    start = table.header_line.number if table.header_line else -1
    rows = [line for line in sample if line.number > start]
    for column in FILE_COLUMNS:
        if column.field in (ACCESS, EMBARGO) and FILE not in mapping:
            break
        names = set(map(header_key, (column.field, *column.headers))) - decided
        for position, header in enumerate(table.headers):
            # A repeated header ends in its column's number.
            if header_key(header.removesuffix(f" #{position + 1}")) not in names:
                continue
            cells = [cell for line in rows for cell in line.cells[position : position + 1] if cell]
            is_shared = column.field == FILE and position in mapping.get(LINK, ())
            is_free = position not in used and (not cells or any(map(column.fits, cells)))
            if (is_shared or is_free) and (column.several or column.field not in mapping):
                mapping.setdefault(column.field, []).append(position)
