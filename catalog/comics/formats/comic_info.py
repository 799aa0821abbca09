"""ComicInfo.xml and MetronInfo.xml, as comic readers and taggers write them, and their archives."""

import io
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from catalog.comics.formats.draft import Draft, Reading
from catalog.comics.formats.names import split_commas
from catalog.comics.formats.record import BLACK_AND_WHITE, COLOUR, Credit
from catalog.comics.formats.roles import CONTRIBUTOR, role_code
from catalog.comics.formats.titles import read_title
from catalog.formats import xml
from catalog.formats.archives import Archive
from catalog.formats.file_names import PICTURE_SUFFIXES
from catalog.formats.problems import InputError
from catalog.formats.text import natural_key

COMIC_INFO, METRON_INFO = "ComicInfo", "MetronInfo"
_CREDITS = (
    "Writer", "Penciller", "Inker", "Colorist", "Letterer", "Translator", "Editor", "CoverArtist",
)  # fmt: skip
_LARGEST = 5_000_000


def _texts(node: xml.Element, path: str) -> list[str]:
    found = node.findall("/".join(f"{{*}}{name}" for name in path.split("/")))
    return [text for each in found if (text := (each.text or "").strip())]


def _text(node: xml.Element, path: str) -> str:
    return next(iter(_texts(node, path)), "")


def _number(node: xml.Element, path: str) -> str:
    """Read an element that holds a number. -1 and 0 mean that it is not set."""
    text = _text(node, path)
    return "" if text in ("-1", "0") else text


def _series(draft: Draft, series: str, story: str) -> None:
    draft.put_title(read_title(series or story, numbered="number" in draft.values))
    if series and story != series:
        draft.put("subtitle", story)


def read_comic_info(node: xml.Element, defaults: Mapping[str, str]) -> Reading:
    """Read a ComicInfo.xml. `Notes` is left out: taggers fill it with their own log."""
    draft = Draft()
    draft.add("number", _text(node, "Number"))
    draft.add("volume", _number(node, "Volume"))
    _series(draft, _text(node, "Series"), _text(node, "Title"))
    year, month, day = (_number(node, name) for name in ("Year", "Month", "Day"))
    draft.add("date", year and "-".join(filter(None, (year, month, month and day))))
    draft.extend("publishers", [_text(node, "Publisher")])
    draft.add("language", _text(node, "LanguageISO"))
    draft.add("pages", _text(node, "PageCount"))
    draft.add("barcode", _text(node, "GTIN"))
    draft.put("colour", {"Yes": BLACK_AND_WHITE, "No": COLOUR}.get(_text(node, "BlackAndWhite")))
    for element in _CREDITS:
        role = role_code(element) or CONTRIBUTOR
        draft.extend("credits", (Credit(role, name) for name in split_commas(_text(node, element))))
    draft.extend("characters", split_commas(_text(node, "Characters")))
    draft.note(_text(node, "Summary"))
    draft.note(_text(node, "Imprint"), "Selo")
    return draft.finish(defaults)


def read_metron_info(node: xml.Element, defaults: Mapping[str, str]) -> Reading:
    """Read a MetronInfo.xml."""
    draft = Draft()
    draft.add("number", _text(node, "Number"))
    draft.add("volume", _number(node, "Series/Volume") or _text(node, "MangaVolume"))
    _series(draft, _text(node, "Series/Name"), _text(node, "CollectionTitle"))
    draft.extend("other_titles", _texts(node, "Series/AlternativeNames/AlternativeName"))
    draft.extend("publishers", _texts(node, "Publisher/Name"))
    draft.add("date", _text(node, "CoverDate") or _text(node, "StoreDate"))
    language = next((each.get("lang", "") for each in xml.children(node, "Series")), "")
    # The schema's own default is English.
    draft.add("language", language or defaults.get("language", "en"))
    draft.add("pages", _text(node, "PageCount"))
    draft.add("isbn", _text(node, "GTIN/ISBN"))
    for credit in node.findall("{*}Credits/{*}Credit"):
        roles = [role_code(role) or CONTRIBUTOR for role in _texts(credit, "Roles/Role")]
        # Cover work adds nothing to the credit of someone who also drew the pages.
        roles = [role for role in roles if role != CONTRIBUTOR] or [CONTRIBUTOR]
        if name := _text(credit, "Creator"):
            draft.extend("credits", (Credit(role, name) for role in roles))
    draft.extend("characters", _texts(node, "Characters/Character"))
    draft.note(_text(node, "Summary"))
    draft.note("; ".join(_texts(node, "Stories/Story")), "Histórias")
    draft.note(_text(node, "Publisher/Imprint"), "Selo")
    return draft.finish(defaults)


def description_among(names: Sequence[str]) -> str:
    """Choose the archive's member that describes it: MetronInfo, or else ComicInfo."""
    for root in (METRON_INFO, COMIC_INFO):
        found = [name for name in names if name.rpartition("/")[2].lower() == f"{root.lower()}.xml"]
        if found:
            return min(found, key=len)
    return ""


def pages_among(names: Sequence[str]) -> list[str]:
    """List an archive's pictures in reading order: `2.jpg` comes before `10.jpg`."""
    pages = (name for name in names if name.lower().endswith(PICTURE_SUFFIXES))
    return sorted(pages, key=lambda name: [*map(natural_key, name.rpartition(".")[0].split("/"))])


def cover_in(archive: Archive) -> str:
    """Return the page that ComicInfo marks as the front cover, or else the first; "" if none."""
    names = list(archive.members)
    pages = dict(enumerate(pages_among(names)))
    described = description_among([n for n in names if METRON_INFO.lower() not in n.lower()])
    if described:
        archive.copy(described, data := io.BytesIO(), _LARGEST)
        for page in xml.parse(data.getvalue()).findall("{*}Pages/{*}Page"):
            number = page.get("Image", "").strip()[:9]
            if "FrontCover" in page.get("Type", "") and number.isdecimal() and int(number) in pages:
                return pages[int(number)]
    return pages.get(0, "")


def read_member(path: Path, name: str) -> bytes:
    """Read one file out of an archive. Raises InputError if it is damaged or too large."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open(name) as member:
            data = member.read(_LARGEST + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as failure:
        raise InputError(
            "archive-unreadable",
            "{name} cannot be taken out of the archive: {cause}.",
            name=name,
            cause=failure,
        ) from None
    if len(data) > _LARGEST:
        raise InputError(
            "archive-unreadable", "{name} is larger than {most} bytes.", name=name, most=_LARGEST
        )
    return data
