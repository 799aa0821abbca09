import unicodedata

import pytest

from catalog.search.analysis import exact_key, sort_key, terms

SAME = """
licitação = licitacao = licitações = licitacoes = LICITAÇÕES
municipal = municipais
homem = homens
papel = papéis = papeis
8.078 = 8078 = 08078
1.234.567 = 1234567
B.P.R.D. = BPRD = b.p.r.d = B. P. R. D.
Homem-Aranha = homem aranha = Homem–Aranha
lei = leis
civil = civis
fóssil = fósseis
útil = úteis
lençol = lençóis
herói = heróis
azul = azuis
real = reais
mulher = mulheres
juiz = juízes
mês = meses
país = países
português = portugueses
gás = gases
classe = classes
análise = análises
cidadão = cidadãos
alemão = alemães
cão = cães
mãe = mães
órgão = órgãos
bem = bens
item = itens
hífen = hifens
réu = réus
série = séries
story = stories
hero = heroes
titan = titans
1º = 1o = 1ª = 1° = 1.º = 1
nº 12 = n° 12 = nº12
covid-19 = covid19
"""


@pytest.mark.parametrize("line", SAME.strip().splitlines())
def test_spellings_that_mean_the_same_give_the_same_terms(line):
    forms = line.split(" = ")
    forms += [unicodedata.normalize("NFD", form) for form in forms]
    assert terms(forms[0])
    assert {form: terms(form) for form in forms} == dict.fromkeys(forms, terms(forms[0]))


@pytest.mark.parametrize(
    "pair",
    ["mãe mão", "mal mais", "classe clã", "licitação lícito", "1.5 15", "casa caso", "12a3 123"],
)
def test_different_words_stay_apart(pair):
    first, second = pair.split()
    assert terms(first) != terms(second)


def test_unspaced_scripts_are_found_by_any_part():
    assert set(terms("巨人")) < set(terms("進撃の巨人"))


def test_an_isbn_is_the_same_in_each_form():
    forms = ["0-306-40615-2", "9780306406157", "ISBN 978-0-306-40615-7", "isbn:0306406152"]
    assert set(map(exact_key, forms)) == {"9780306406157"}


def test_titles_sort_naturally():
    ordered = ["Ágata", "azul", "Lei 9", "Lei 10", "Lei 999", "Lei 8.078", "“Zorro”"]
    assert sorted(set(ordered), key=sort_key) == ordered
