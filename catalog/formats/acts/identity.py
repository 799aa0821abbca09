"""Reads what an act says of itself: its type, number and date."""

from catalog.formats.acts.model import Act
from catalog.formats.designations import Designation, read_designation
from catalog.formats.lexml.vocabulary import Vocabulary


def designation_of(act: Act, vocabulary: Vocabulary) -> Designation | None:
    """Return the type, number and date in the epígrafe; None if it gives no type and number.

    The closing supplies the date, if the epígrafe gives none or only the same year.
    """
    named = read_designation(act.epigrafe, vocabulary)
    if named and act.closing.date.startswith(named.date):
        return named._replace(date=act.closing.date)
    return named
