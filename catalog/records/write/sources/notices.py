"""What an import tells its user about rows that it has met before."""

from catalog.formats.problems import Problem, warning


def conflict(field: str, label: str, kept: str, offered: str) -> Problem:
    return warning(
        "conflict",
        field,
        "{label} was changed both here and in the file. The catalog keeps “{kept}”; the file says "
        "“{offered}”. Choose under Import conflicts, or take the file's side (--overwrite).",
        label=label,
        kept=kept.replace("\n", "; "),
        offered=offered.replace("\n", "; "),
    )


def overtaken(field: str, label: str, kept: str, offered: str) -> Problem:
    return warning(
        "changed-by-another-file",
        field,
        "{label} stays “{kept}”, from a later file. This file says “{offered}”, as it did before; "
        "to go back to that, take the file's side (--overwrite).",
        label=label,
        kept=kept.replace("\n", "; "),
        offered=offered.replace("\n", "; "),
    )


def source_key_reused(source_key: str, title: str) -> Problem:
    return warning(
        "id-reused",
        "identifier",
        "The ID {id} was given to “{title}” before, and this row describes something else. "
        "That record was not replaced.",
        id=source_key,
        title=title,
    )


def recognised(title: str) -> Problem:
    return warning(
        "row-recognised",
        "",
        "This row was taken for a correction of “{title}”, which no other row describes.",
        title=title,
    )


def left_withdrawn(title: str) -> Problem:
    return warning(
        "left-withdrawn",
        "",
        "“{title}” was withdrawn, and stays so. Restore it from its page if it should be public.",
        title=title,
    )


def restored(title: str) -> Problem:
    return warning(
        "restored",
        "",
        "“{title}” had been withdrawn, and is published again. To leave such records as they "
        "are, use --keep-withdrawn.",
        title=title,
    )


def no_longer_held(title: str) -> Problem:
    return warning(
        "no-longer-held",
        "",
        "“{title}” was withdrawn, since the file says that it is sold or no longer held.",
        title=title,
    )
