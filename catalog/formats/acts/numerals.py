"""Writes the numbers of automatic lists, in the formats that Word names."""

from catalog.formats.urn_suffixes import to_roman


def numeral(number: int, form: str) -> str:
    """Write 4 as `IV` for `upperRoman`, `d` for `lowerLetter`, `4º` for `ordinal`."""
    if form in ("bullet", "none"):
        return ""
    if form.endswith("Roman") and 0 < number < 400:
        written = to_roman(number)
    elif form.endswith("Letter") and 0 < number < 400:
        written = chr(65 + (number - 1) % 26) * ((number + 25) // 26)
    else:
        return f"{number}º" if form.startswith("ordinal") else str(number)
    return written.lower() if form.startswith("lower") else written
