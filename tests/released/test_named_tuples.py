"""A named tuple of 0.1.0 that has gained fields unpacks as it did."""

import pickle

import pytest

from catalog.comics.formats.draft import Reading
from catalog.formats.citations.issuers import Issuer
from catalog.laws.relations import Link
from catalog.records.write.rejections import Verdict


@pytest.mark.parametrize(("grown", "length"), [(Issuer, 4), (Link, 4), (Reading, 5), (Verdict, 3)])
def test_it_unpacks_as_it_did_and_keeps_its_new_fields(grown, length):
    made = grown(*grown._fields)
    assert [*made] == [*grown._fields[:length]]
    copy = pickle.loads(pickle.dumps(made._replace(**{grown._fields[0]: "changed"})))
    assert (copy[0], getattr(copy, grown._fields[-1])) == ("changed", grown._fields[-1])
