"""Command-line arguments that several commands share."""

import argparse
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError

from catalog.db.scratch import dry_run
from catalog.formats.problems import InputError
from catalog.imports.accepting import accept_suggestions
from catalog.imports.importing import import_paths
from catalog.imports.options import ImportOptions
from catalog.imports.report import Report
from catalog.records.kinds import kind_names
from catalog.records.models import Collection, Door
from catalog.records.submissions import Origin


def collection_for(slug: str, **fields: Any) -> Collection:
    """Return the collection with this slug, creating it if it is new."""
    try:
        Collection._meta.get_field("slug").clean(slug, None)
    except ValidationError:
        raise InputError(
            "slug-invalid",
            "“{slug}” cannot name a collection. Use up to 60 unaccented letters, digits, - and _.",
            slug=slug,
        ) from None
    return Collection.objects.get_or_create(slug=slug, defaults={"name": slug} | fields)[0]


def _pair(text: str, split: Any) -> tuple[str, str]:
    left, sign, right = split(text, "=")
    if not sign or not left.strip():
        raise argparse.ArgumentTypeError(f"“{text}” needs an = between its two parts")
    return left.strip(), right.strip()


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--kind", choices=kind_names(), help="default: told from the content")
    parser.add_argument("--collection", metavar="SLUG", help="created if it is new")
    parser.add_argument(
        "--extend-profile",
        action="store_true",
        help="add the publishers and profile rules that the files need",
    )
    parser.add_argument(
        "--default",
        metavar="FIELD=VALUE",
        action="append",
        default=[],
        type=lambda text: _pair(text, str.partition),
        help="a value for records that lack it, which the collection remembers",
    )
    parser.add_argument(
        "--map",
        metavar="COLUMN=FIELD",
        action="append",
        default=[],
        type=lambda text: _pair(text, str.rpartition),
        help="which field a column holds; with no field, the column is left out",
    )
    parser.add_argument(
        "--dates",
        choices=["dmy", "mdy"],
        help="whether 3/5/1998 is day first or month first; default: told from the column",
    )
    parser.add_argument(
        "--overwrite",
        action="store_true",
        help="where a cell and its record have both changed, take the cell",
    )
    parser.add_argument(
        "--keep-withdrawn", action="store_true", help="do not restore withdrawn records"
    )


def run_import(report: Report, given: dict[str, Any]) -> None:
    options = ImportOptions(given["kind"] or "", None, dict(given["default"]), dict(given["map"]))
    options.dates = given.get("dates") or ""
    options.check()
    paths = [Path(path) for path in given["paths"]]
    if missing := next((path for path in paths if not path.exists()), None):
        raise InputError("file-missing", "There is no file or folder {path}.", path=missing)
    if given["collection"] is not None:
        options.collection = collection_for(given["collection"])
    note = ", ".join(path.name for path in paths[:3])
    origin = Origin(Door.FILE, None, note, given["extend_profile"])
    origin.overwrite = given.get("overwrite", False)
    origin.keep_withdrawn = given.get("keep_withdrawn", False)
    import_paths(paths, options, origin, report)
    if given.get("accept_suggestions"):
        accept_suggestions(origin, report)


def rehearse_import(report: Report, given: dict[str, Any]) -> None:
    """Run the whole import without keeping anything, so that its counts are exact."""
    with dry_run():
        run_import(report, given)
