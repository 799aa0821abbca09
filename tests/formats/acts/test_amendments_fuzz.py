"""No amending act breaks the reader, or the text that it is applied to."""

from datetime import date

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats.acts.amendments.changes import Change
from catalog.formats.acts.amendments.ids import article_of, ends_of, overlap
from catalog.formats.acts.consolidation.timeline import Timeline
from catalog.formats.acts.splitting import split_lines
from tests.support.amending import FAIR, amending, amendments_of

one_of = st.sampled_from
NAMES = one_of([
    "art. 1º", "art. 2º", "caput do art. 2º", "inciso III do art. 2º", "§ 1º do art. 2º", "ementa",
    "alínea a do inciso III do art. 2º", "arts. 2º a 4º", "art. 5º-A", "Capítulo II", "§ 9º",
    "arts. 4º a 2º", "incisos I a III do art. 2º", "parágrafo único do art. 1º", "art. 9999",
])  # fmt: skip
ORDERS = one_of([
    "O {} da Lei nº 10/2001 passa a vigorar com a seguinte redação:",
    "Fica acrescido ao {} da Lei nº 10/2001:",
    "A Lei nº 10/2001 passa a vigorar com as seguintes alterações:",
    "Fica revogado o {} da Lei nº 10/2001.",
    "Ficam revogados, no {}:",
])  # fmt: skip
LABELS = one_of([
    "Art. 1º", "Art. 2º", "Art. 2º-A.", "Art. 7º", "§ 1º", "§ 3º", "Parágrafo único.", "I -",
    "III -", "IV -", "a)", "c)", "1.", "CAPÍTULO II", "Seção I", "Pena -", "",
])  # fmt: skip
WORDS = one_of(["Novo.", "Lista:", "......", "(VETADO).", "(Revogado).", ""]) | st.text(max_size=12)
LINES = st.lists(st.builds("{} {}".format, LABELS, WORDS), max_size=6).map("\n".join)
QUOTES = st.builds(str.format, one_of(["“{}” (NR)", "“{}”", "{}"]), LINES)
ARTICLES = st.lists(st.tuples(ORDERS, NAMES, QUOTES), min_size=1, max_size=4)


def check(articles, extra, is_confirmed):
    body = "\n".join(
        f"Art. {number}º {order.format(name)}\n{quote}"
        for number, (order, name, quote) in enumerate(articles, 1)
    )
    act = split_lines(f"{FAIR}\n{extra}".splitlines())
    stored = msgspec.json.encode(act)
    amendments = [x._replace(is_confirmed=is_confirmed) for x in amendments_of(amending(body))]
    for each in amendments:
        assert msgspec.json.decode(msgspec.json.encode(each.change), type=Change) == each.change
    timeline = Timeline(act, amendments, previews=True)
    assert timeline.on(date.min) == act
    after = list(timeline.on(date.max).all_provisions())
    assert msgspec.json.encode(act) == stored
    seen = {""}
    for each in after:
        assert each.id not in seen
        assert each.parent in seen
        seen.add(each.id)
    assert not any(step.doubt and step.is_applied for step in timeline.steps)
    named = [step.amendment.change.provision for step in timeline.steps if step.is_applied]
    # A heading takes its articles with it.
    if all(article_of(ends_of(name)[0]) or name == "ementa" for name in named):
        untouched = [x for x in act.all_provisions() if not any(overlap(n, x.id) for n in named)]
        ids = {each.id for each in untouched}
        assert [each for each in after if each.id in ids] == untouched


@settings(max_examples=60, deadline=None)
@given(ARTICLES, LINES, st.booleans())
def test_ids_stay_unique_and_untouched_provisions_stay_the_same(articles, extra, is_confirmed):
    check(articles, extra, is_confirmed)


@pytest.mark.soak
@settings(max_examples=2000, deadline=None)
@given(ARTICLES, LINES, st.booleans())
def test_the_same_at_length(articles, extra, is_confirmed):
    check(articles, extra, is_confirmed)
