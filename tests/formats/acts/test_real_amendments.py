"""Real amendments, against what their publishers made of them."""

import re
from datetime import date

import pytest

from catalog.formats.acts.amendments.effect import day_of_effect
from catalog.formats.acts.amendments.reading import read_changes
from catalog.formats.acts.consolidation.timeline import Amendment, Timeline
from catalog.formats.acts.differences import differences, words_of
from catalog.formats.acts.reading import read_act
from catalog.formats.documents.signatures import DOCX, HTML
from catalog.formats.urn import Urn
from tests.support import real_amendments as real
from tests.support.real_acts import files_in

# The Word file has these as vetoed. The page has them as Congress later restored them.
VETOED = re.compile(r"art23_cpt_inc4|art41_par4|art52_(cpt_inc1[012]|par[36].*)")


def test_lei_13853_gives_the_wordings_that_the_page_of_lei_13709_credits_to_it(data):
    page = read_act((data / "texts/planalto_L13709.html").read_bytes(), HTML)
    word = read_act((data / "texts/docx/LEI-13853-2019-07-08-CP-S01.docx").read_bytes(), DOCX)
    urn = Urn.parse("urn:lex:br:federal:lei:2019-07-08;13853")
    amendments = [
        Amendment(each, day_of_effect(each.effect, urn.date), "13853")
        for each in read_changes(word, urn, real.VOCABULARY)
    ]
    original = real.as_first_published(page)
    amended = Timeline(original, amendments).on(date.max)
    got = {each.id: words_of(each) for each in amended.provisions}
    credited = {
        k: v for k, v in real.credited_to(page, "13.853").items() if not VETOED.fullmatch(k)
    }
    assert len(credited) == 124
    for name, words in credited.items():
        assert re.findall(r"\w+", got[name]) == re.findall(r"\w+", words), name
    touched = {each.provision.id for each in differences(original, amended)}
    assert touched - set(credited) == {"ementa"}
    assert amended.ementa == page.ementa
    # The page itself already has them all.
    assert differences(page, Timeline(page, amendments).on(date.max)) == []


@pytest.mark.soak
def test_most_of_a_citys_amendments_are_applied(data):
    pages = files_in(data / "texts/feira_de_santana_html.tar.xz")
    acts = (read_act(page, HTML) for _, page in pages)
    steps, unmatched = real.municipal_timelines(acts, "br;bahia;feira.santana")
    applied = sum(step.is_applied for *_, step in steps)
    print(f"{applied} applied, {len(steps) - applied} listed, {len(unmatched)} with no act here")
    assert applied > len(steps) * 0.6
