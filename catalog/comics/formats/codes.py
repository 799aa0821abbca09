"""ISBN and ISSN."""

import re

from stdnum import isbn, issn

_LABEL = re.compile(r"^\s*(?:urn:)?is[bs]n(?:-?1[03](?=[: ]))?", re.IGNORECASE)
_PUNCTUATION = re.compile(r"[\s.:\-‐‑–—]")
_ISBN = re.compile(r"97[89][0-9]{10}|[0-9]{9}[0-9X]")
_ISSN = re.compile(r"[0-9]{7}[0-9X]")


def compact(text: str) -> str:
    """Remove the label and the punctuation from an ISBN or ISSN."""
    return _PUNCTUATION.sub("", _LABEL.sub("", text)).upper()


def is_isbn(code: str) -> bool:
    return bool(_ISBN.fullmatch(code)) and isbn.is_valid(code)


def is_issn(code: str) -> bool:
    return bool(_ISSN.fullmatch(code)) and issn.is_valid(code)


def isbn13(code: str) -> str:
    """Turn a 10-digit ISBN into its 13-digit form. Any other code stays as it is."""
    return isbn.to_isbn13(code) if len(code) == 10 and is_isbn(code) else code


def isbn_forms(code: str) -> list[str]:
    """List an ISBN in 13 digits and, where that form exists, in 10."""
    long = isbn13(code)
    return [long, isbn.to_isbn10(long)] if long.startswith("978") else [long]


def hyphenated_issn(code: str) -> str:
    return f"{code[:4]}-{code[4:]}"


def in_barcode(text: str) -> str:
    """Return the ISBN or ISSN in a barcode. Most, such as any UPC, hold neither."""
    digits = compact(text)
    if len(digits) in (13, 15, 18) and is_isbn(digits[:13]):
        return digits[:13]
    if re.fullmatch(r"977[0-9]{10}(?:[0-9]{2}|[0-9]{5})?", digits):
        return digits[3:10] + issn.calc_check_digit(digits[3:10])
    return digits if is_isbn(digits) else ""
