"""Printing a URN and parsing it again gives the same URN."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats.urn import Urn, canonical


def assert_stable(urn):
    assert Urn.parse(str(urn)) == urn


def test_every_real_urn_parses_and_is_stable(data):
    names = set()
    for path in (data / "lexml").rglob("*.*"):
        text = path.read_text(encoding="utf-8", errors="replace")
        # After a `?` it is a parameter in some publisher's own address.
        names.update(re.findall(r"(?<!\?)urn:lex:(?:[^\s\"<,]|,(?!urn:|[A-Z\"\s,]))+", text))
    assert len(names) > 7000
    for name in names:
        assert_stable(Urn.read(name)[0])


_PIECES = ["br", "SP", "São", "lei", "1990", "-09", "-11", "8.078", "art5", *":;,.@~![]-_/ %"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(_PIECES), max_size=16).map("".join), st.booleans())
def test_whatever_is_read_leniently_is_stable(text, with_core):
    urn = canonical("urn:lex:" + "br:federal:lei:" * with_core + text)
    assert urn or not with_core
    if urn:
        assert_stable(urn)
