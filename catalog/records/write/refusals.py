"""Why the write path turns down a submission whatever its content."""

from catalog.formats.problems import Problem, error, warning


def no_collection() -> Problem:
    return error(
        "collection-missing",
        "collection",
        "The record does not say whose it is. Choose a collection (--collection).",
        kit_error=1,
    )


def forbidden(collection: object) -> Problem:
    return error(
        "forbidden",
        "collection",
        "You are not an editor of the collection “{collection}”.",
        collection=collection,
    )


def mirrored(collection: object) -> Problem:
    return error(
        "read-only",
        "collection",
        "“{collection}” is a copy of another system. Change the record at its source.",
        collection=collection,
    )


def taken(identifier: str) -> Problem:
    return error(
        "identifier-taken",
        "identifier",
        "The identifier {identifier} belongs to a record of another collection or kind.",
        kit_error=1,
        identifier=identifier,
    )


def stale() -> Problem:
    return error(
        "stale",
        "",
        "Someone else saved this record after you opened it. Nothing was saved.",
    )


def identifier_repeated(identifier: str) -> Problem:
    return error(
        "identifier-repeated",
        "identifier",
        "An earlier record in this input also has the identifier {identifier}, with other "
        "values. Keep one of them, or give each its own identifier.",
        kit_error=1,
        identifier=identifier,
    )


def duplicate(title: str) -> Problem:
    return error(
        "duplicate",
        "",
        "This collection already has this document: “{title}”. Edit that record instead.",
        title=title,
    )


def said_twice() -> Problem:
    return warning("repeated", "", "The same record came earlier in this input; it was skipped.")


def namesake(identifier: str) -> Problem:
    return warning(
        "namesake",
        "",
        "An earlier record in this input ({identifier}) is for the same document, with other "
        "values. Both were kept.",
        identifier=identifier,
    )


def nothing_to_delete(identifier: str) -> Problem:
    return warning(
        "deletion-unknown",
        "identifier",
        "{identifier} is marked as deleted, and is not in the catalog.",
        identifier=identifier,
    )


def file_not_stored(name: str) -> Problem:
    return error("file-not-stored", "file", "The file “{name}” is not in the store.", name=name)


def no_public_address() -> Problem:
    return warning(
        "no-public-address",
        "",
        "Harvesters are not told of files until this site has a public address. An administrator "
        "gives it in the site settings.",
    )
