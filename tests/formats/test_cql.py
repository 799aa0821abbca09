import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.formats import cql
from catalog.formats.cql import Boolean, Clause, Modifier, SortKey, read_cql
from catalog.formats.problems import InputError


def shape(node):
    if isinstance(node, Clause):
        return (node.index, node.relation, node.term) if node.index else node.term
    return [node.operator, *map(shape, node.operands)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lei", "lei"),
        ("código de defesa", "código de defesa"),
        ("lei 8.078/90", "lei 8.078/90"),
        ('urn="senado.federal pls 2008"', ("urn", "=", "senado.federal pls 2008")),
        ("dc.title CQL.ANY lei orgânica", ("dc.title", "any", "lei orgânica")),
        ('title == "a \\"b\\" (and)"', ("title", "==", 'a \\"b\\" (and)')),
        ("title = and", ("title", "=", "and")),
        ("date>=2018", ("date", ">=", "2018")),
        ("a OR b and c", ["and", ["or", "a", "b"], "c"]),
        ("a or (b and c)", ["or", "a", ["and", "b", "c"]]),
        ("a not b not c", ["not", "a", "b", "c"]),
        ('> dc = "info:x" dc.title = a', ("dc.title", "=", "a")),
    ],
)
def test_queries(text, expected):
    assert shape(read_cql(text).root) == expected


def test_modifiers_and_sort_keys():
    root, sort = read_cql("a prox/distance<=3 t =/cql.stem b sortBy date/sort.descending title")
    assert root.modifiers == (Modifier("distance", "<=", "3"),)
    assert root.operands[1].modifiers == (Modifier("stem"),)
    assert sort == (SortKey("date", (Modifier("descending"),)), SortKey("title"))


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        ("", "cql-syntax", "ends"),
        ("a and", "cql-syntax", "ends"),
        ("title =", "cql-syntax", "ends"),
        ("and a", "cql-syntax", "character 1"),
        ("a = = b", "cql-syntax", "character 5"),
        ("(a", "cql-parentheses", "character 3"),
        ("a)", "cql-parentheses", "character 2"),
        ('a = "b', "cql-quotes", "character 5"),
        ("a = 1 xor b = 2", "cql-boolean", "xor"),
        ("a any 1 xor b any 2", "cql-boolean", "xor"),
        ("(a) xor (b)", "cql-boolean", "xor"),
        pytest.param("(" * 2000 + "a" + ")" * 2000, "cql-too-deep", "32", id="parentheses"),
        pytest.param("a" + " or b and c" * 20, "cql-too-deep", "32", id="alternating"),
        pytest.param("a" + " or b" * 256, "cql-too-many", "256", id="clauses"),
        pytest.param("a" * 5001, "cql-too-long", "5000", id="length"),
    ],
)
def test_faults_are_named_with_their_place(text, code, said):
    with pytest.raises(InputError, match=said) as raised:
        read_cql(text)
    assert raised.value.problem.code == code


def test_queries_at_the_limits_are_read():
    assert read_cql("(" * cql.DEEPEST + "a" + ")" * cql.DEEPEST).root == Clause("a")
    assert len(read_cql(" or ".join("a" * cql.MOST_CLAUSES)).root.operands) == cql.MOST_CLAUSES


ODD_TEXT = st.text("aç.,*?^ \n\0\u2028(=/𝔞", max_size=4)
PIECES = st.sampled_from([*'()/<>="\\* ', "and", "not", "prox", "sortby", "any", "title", "1"])


@settings(max_examples=400)
@given(st.lists(PIECES | ODD_TEXT, max_size=12), st.sampled_from(["", " "]))
def test_any_text_gives_a_tree_or_a_clear_error(pieces, gap):
    try:
        assert isinstance(read_cql(gap.join(pieces)).root, Clause | Boolean)
    except InputError as failure:
        assert failure.problem.code.startswith("cql-") and failure.problem.message


CLAUSES = st.tuples(
    st.sampled_from(["urn", "dc.title"]), st.sampled_from(["=", "any", "<="]), ODD_TEXT
)
TREES = st.recursive(
    CLAUSES,
    lambda inner: st.tuples(st.sampled_from(["and", "or", "not"]), CLAUSES, inner).map(list),
    max_leaves=8,
)


@given(TREES)
def test_a_written_tree_is_read_back(tree):
    def written(node):
        if isinstance(node, tuple):
            return '{} {} "{}"'.format(*node)
        return f"{written(node[1])} {node[0]} ({written(node[2])})"

    assert shape(read_cql(written(tree)).root) == tree
