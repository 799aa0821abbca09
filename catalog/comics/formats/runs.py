"""Rows that stand for a run of issues, such as `1-3, 5, 8-10` or `1 a 12`."""

import re
from collections import Counter

import msgspec

from catalog.comics.formats.draft import is_blank
from catalog.formats.problems import Problem, error, has_errors, warning
from catalog.formats.tables.columns import header_key
from catalog.formats.tables.table import URI, Row

# The longest-running weeklies are shorter than this.
LONGEST_RUN = 5000
_PLURALS = {"issues": "number", "numeros": "number", "edicoes": "number", "volumes": "volume"}
_LABEL = re.compile(
    r"#\s*|\b(?:n\.?\s?[º°]s?|nos?|n|nrs?|n[uú]m(?:eros?)?|issues?|edi[cç](?:[aã]o|[oõ]es)|eds?"
    r"|vol(?:ume)?s?|v|tomos?|d[eoa]|from)\.?\s*(?=[#\d])"
)
_BETWEEN = re.compile(r"\s*[,;|\n]\s*(?:(?:e|and) )?|\s+(?:e|and|y)\s+|\s*&\s*")
_SPAN = re.compile(
    r"(\d{1,9})(?:\s*([-–—])\s*|\s+(?:a|à|ao|at[eé](?: [oa])?|to|through|thru|al)\s+|\s*\.{2,3}\s*)"
    r"(\d{1,9})"
)
_ONE = re.compile(r"-?\d{1,6}(?:\.\d{1,2}|/\d{1,6})?(?:-?[a-z])?|[½¼¾]")
_THOUSANDS = re.compile(r"(?<![\d.])([1-9])\.(\d{3})(?![\d.])")
# `1,5`, `23,1`, `12,00` and `1,204` are single numbers; `13,14` is two.
_ONE_WITH_COMMA = re.compile(r"-?\d+,(?:\d|0\d)|\d,\d{3}|\d{1,3}(?:,000)+")
# `v. 3, n. 12` and `3, 1998` place one issue in its volume or its year.
_PLACED = re.compile(r"(?:v|vol|volume|tomo)\.? ?\d+,? ?[#n].*|\d{1,3}, ?(?:19|20)\d\d", re.I)
# Any other remark, such as `(falta o 5)`, may change which numbers are meant.
_COMPLETE = re.compile(r"[-–,(\s]{1,4}(?:(?:cole[cç][aã]o|s[eé]rie) )?complet[aeo]s?\)?\Z")
_SPAN_IN_WORDS = re.compile(r"\d (?:a|à|ao|at[eé]|to) \d|\d-\d+ ?\(")


def _is_one_issue(span: re.Match[str], text: str) -> bool:
    """Tell a range that names one issue: a double `7-8`, or an annual's `1998-2001`."""
    first, last = int(span[1]), int(span[3])
    years = 1900 <= first <= 2100 and 1900 <= last <= 2100
    return bool(span[2]) and text.count("#") < 2 and (last == first + 1 or years)


def listed_numbers(text: str) -> list[str]:
    """Return the numbers in a range or a list; none if the text is one issue's number.

    Raises OverflowError for more than LONGEST_RUN.
    """
    bare = _THOUSANDS.sub(r"\1\2", _LABEL.sub("", _COMPLETE.sub("", text.lower()))).strip(" .,;")
    if _ONE_WITH_COMMA.fullmatch(bare) or _PLACED.fullmatch(text):
        return []
    parts = _BETWEEN.split(bare)
    numbers: list[str] = []
    for part in parts:
        if span := _SPAN.fullmatch(part):
            first, last = int(span[1]), int(span[3])
            if last <= first or (len(parts) == 1 and _is_one_issue(span, text)):
                return []
            if len(numbers) + last - first >= LONGEST_RUN:
                raise OverflowError
            numbers += (str(number).zfill(len(span[1])) for number in range(first, last + 1))
        elif _ONE.fullmatch(part):
            numbers.append(part.upper())
        else:
            return []
    return numbers if len(numbers) > 1 else []


def _first(row: Row, field: str) -> tuple[str, str]:
    cells = row.fields.get(field, ())
    return next(((h, text) for h, text in cells if h and not is_blank(text)), ("", ""))


def _listing(row: Row) -> tuple[str, str, str] | None:
    """Return the field, header and text of a plural column, such as `Issues`.

    `Volumes: 12` is a count, and stays a note.
    """
    for header, text in row.fields.get("details", ()):
        if field := _PLURALS.get(header_key(header)):
            return field, header, text
    return None


def split_row(row: Row) -> list[Row]:
    """Make a row for each issue, or for each volume where volumes have no issues."""
    for field in ("number", "edition", "volume"):
        header, text = _first(row, field)
        if text and (field != "edition" or re.search(r"\d(?![\dªºa-z])", text)):
            break
    plural = None if text else _listing(row)
    if plural:
        field, header, text = plural
    if not text or text.isalnum() or has_errors(row.problems):
        return [row]
    # A URI names one record, as in our exports, and an ISBN one book, such as an omnibus.
    if URI.match(row.get("identifier")) or re.search(r"\d", row.get("isbn")):
        return [row]
    try:
        # Under a plural header, `1-2` is two.
        numbers = listed_numbers(re.sub(r"(?<=\d)-(?=\d)", " a ", text) if plural else text)
    except OverflowError:
        return [_with(row, _too_long(text))]
    if not numbers:
        span = _SPAN.fullmatch(_LABEL.sub("", text.lower()))
        is_doubtful = _is_one_issue(span, text) if span else _SPAN_IN_WORDS.search(text.lower())
        return [_with(row, _kept_whole(text)) if is_doubtful else row]
    pieces, seen = [], Counter[str]()
    for number in numbers:
        seen[number] += 1
        changes = {field: (header, number)}
        id_header, name = _first(row, "identifier")
        if name:
            again = f" ({seen[number]})" if seen[number] > 1 else ""
            changes["identifier"] = (id_header, f"{name} #{number}{again}")
        count_header, count = _first(row, "owned")
        if count == str(len(numbers)):
            changes["owned"] = (count_header, "1")
        piece = _piece(row, changes)
        if plural:
            # Alone under its header, the number would come back as a count.
            piece.cells[field] = piece.cells.pop(header)
            piece.fields["details"] = [cell for cell in row.fields["details"] if cell[0] != header]
        pieces.append(piece)
    pieces[0].problems.extend([*row.problems, _divided(text, len(numbers))])
    return pieces


def _piece(row: Row, changes: dict[str, tuple[str, str]]) -> Row:
    """Copy a row with other values, in its cells too, so that it can be mended if rejected."""
    return msgspec.structs.replace(
        row,
        cells=row.cells | dict(changes.values()),
        fields=row.fields | {field: [cell] for field, cell in changes.items()},
        problems=[],
    )


def _with(row: Row, problem: Problem) -> Row:
    return msgspec.structs.replace(row, problems=[*row.problems, problem])


def _divided(text: str, count: int) -> Problem:
    return warning(
        "range-split",
        "number",
        "“{value}” was read as {count} copies, one for each number. For one issue with two "
        "numbers, write 7/8.",
        value=text,
        count=count,
    )


def _kept_whole(text: str) -> Problem:
    return warning(
        "range-kept",
        "number",
        "“{value}” was read as one issue. For a copy of each number, write it as “1 a 2”.",
        value=text,
    )


def _too_long(text: str) -> Problem:
    return error(
        "range-too-long",
        "number",
        "“{value}” would be more than {most} copies. Correct it, or divide it among several rows.",
        value=text,
        most=LONGEST_RUN,
    )
