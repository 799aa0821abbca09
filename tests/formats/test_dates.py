import pytest

from catalog.formats.dates import read_date
from catalog.formats.problems import InputError


@pytest.mark.parametrize(
    "text",
    [
        "1990-09-11", "11/09/1990", "11/9/1990", "11.09.1990", "11-09-1990", "19900911",
        "11 de setembro de 1990", "11 DE SETEMBRO DE 1.990", "11/set/1990", "September 11, 1990",
        "terça-feira, 11 de setembro de 1990", "1990-09-11T00:00:00Z", "11/09/1990 14:30",
    ],
)  # fmt: skip
def test_one_day_however_written(text):
    problems = []
    assert (read_date(text, problems), problems) == ("1990-09-11", [])


@pytest.mark.parametrize(
    ("text", "date"),
    [("1990", "1990"), ("1990.0", "1990"), ("09/1990", "1990-09"), ("set. 1990", "1990-09")],
)
def test_precision_is_kept(text, date):
    assert read_date(text, []) == date


@pytest.mark.parametrize(("text", "code"), [("33127", "date-serial"), ("11/09/90", "date-century")])
def test_an_assumption_is_reported(text, code):
    problems = []
    assert read_date(text, problems) == "1990-09-11"
    assert [problem.code for problem in problems] == [code]


@pytest.mark.parametrize("text", ["", "ontem", "31/02/1990", "13/13/1990", "0001-01-01"])
def test_what_is_no_date(text):
    with pytest.raises(InputError):
        read_date(text, [])
