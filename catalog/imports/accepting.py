"""`--accept-suggestions`: each kind accepts what is certain about an import's records."""

from catalog.db.scratch import is_dry_run
from catalog.formats.problems import warning
from catalog.imports.report import Report
from catalog.records.kinds import all_kinds
from catalog.records.submissions import Origin, Outcome


def accept_suggestions(origin: Origin, report: Report) -> None:
    if is_dry_run():
        problem = warning(
            "suggestions-not-read", "", "A dry run reads no texts, so it counts no suggestions."
        )
        report.note(problem, "")
        return

    def note_refusal(outcome: Outcome) -> None:
        reasons = " ".join(each.message for each in outcome.problems if each.severity == "error")
        problem = warning(
            "suggestion-refused", "", "A suggestion still awaits review. {reasons}", reasons=reasons
        )
        report.note(problem, "", identifier=outcome.identifier)

    for kind in all_kinds():
        report.suggestions |= kind.curation.accept_suggestions(origin, note_refusal)
