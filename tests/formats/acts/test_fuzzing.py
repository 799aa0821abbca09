import re
from collections import Counter

import msgspec
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree

from catalog.formats.acts.lexml import write_act
from catalog.formats.acts.model import Act, with_quoted
from catalog.formats.acts.reading import read_act
from catalog.formats.acts.splitting import split_lines
from catalog.formats.acts.strikes import marked
from tests.support.acts import FULL_ACT
from tests.support.shared import DATA, lexml_text_schema

STARTS = [
    "", "", "Art. 1º", "Art. 1º", "Art. 2º", "Art. 3º", "Art. 2º-A", "Artigo único.", "§ 1º",
    "§ 2º", "Parágrafo único.", "I -", "II -", "a)", "b)", "1.", "Pena -", "CAPÍTULO I",
    "Seção II", "Subseção I", "TÍTULO I", "PARTE GERAL", "ANEXO I", "LEI Nº 5, DE 2001",
    "Dispõe sobre", "Ementa:", "O PREFEITO decreta", "Vila, 5 de maio de 2001.", "REGULAMENTO",
    "........", "| a |", "Prefeito",
]  # fmt: skip
ENDS = [
    "", "", ".", ":", ";", " passa a vigorar com a seguinte redação:", ".”", ".” (NR)", " (NR)",
    "’", " (Revogado pela Lei nº 2)", " (Redação dada pela Lei nº 3)", " (VETADO)", " |",
    " ......",
]  # fmt: skip
SHAPES = st.lists(
    st.tuples(
        st.sampled_from(["", "", "", "", "“", '"', "‘"]),
        st.sampled_from(STARTS),
        st.sampled_from(["W{}x", "W{}x", "w{}x", "", marked("W{}x") + " W{}y"]),
        st.sampled_from(ENDS),
        st.sampled_from([str, str, str, marked]),
    ),
    max_size=25,
)
ACTS = SHAPES.map(
    lambda shapes: [
        strike(f"{mark}{start} {word.format(number, number)}".strip() + end)
        for number, (mark, start, word, end, strike) in enumerate(shapes)
    ]
)
TAGS = """<p> </p> <br> <table> </table> <tr> <td> </td> <s> </s> <del> <pre> </pre> <ol> <li> </ol>
<nav> </nav> <a,href=x> </a> <td,colspan=x> <script> </script> <sup> </body> <!-- &#0;"""


def words_in(text):
    return Counter(re.findall(r"[Ww]\d+[xy]", text))


def check(act):
    """Checks what holds for every act."""
    parts = [act.provisions, *(annex.provisions for annex in act.annexes)]
    seen = {""}
    for each in (each for part in parts for each in with_quoted(part)):
        assert each.id not in seen and each.parent in seen
        seen.add(each.id)
    assert msgspec.json.decode(msgspec.json.encode(act), type=Act) == act
    document = etree.fromstring(write_act(act, "urn:lex:br:federal:lei:2001;5").encode())
    if DATA.is_dir():
        lexml_text_schema().assertValid(document)
    return document


@settings(max_examples=150)
@given(ACTS, st.booleans())
@example([f"Regulamento {marked('W0x')}", "Art. 1º W1x"], False)
def test_no_word_is_lost_or_doubled(lines, is_printed):
    act = split_lines(lines, is_printed)
    document = check(act)
    plain = msgspec.to_builtins(act)
    for part in [plain, *plain.get("annexes", [])]:
        # The place is a copy of the dateline's first words.
        part.get("closing", {}).pop("place", None)
    assert words_in(str(plain)) == words_in(" ".join(lines))
    standing = words_in(" ".join(each.text for each in act.all_provisions()))
    assert not standing - words_in(" ".join(document.itertext()))


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(FULL_ACT.splitlines() + STARTS) | st.text(max_size=12), max_size=30)
)
def test_any_text_is_split(lines):
    check(read_act("\n".join(lines).encode(), "text/plain"))


@settings(max_examples=60)
@given(
    st.lists(
        st.sampled_from([tag.replace(",", " ") for tag in TAGS.split()] + FULL_ACT.splitlines()),
        max_size=40,
    )
)
def test_any_page_is_split(parts):
    check(read_act("".join(parts).encode(), "text/html"))
