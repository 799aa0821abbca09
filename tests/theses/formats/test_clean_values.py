"""TeX, names, keywords and degrees as reference managers and repositories leave them."""

import pytest

from catalog.theses.formats import bibtex, tagged
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.keywords import split_keywords
from catalog.theses.formats.people import inverted, read_people
from catalog.theses.formats.record import Person, Subject, Text, ThesisRecord
from catalog.theses.formats.tex import from_tex

LATTES = "http://lattes.cnpq.br/1234567890123456"


def read(reader, text):
    return list(reader(text.splitlines(keepends=True), {}))


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"O \texttt{cron} no \mbox{Pará} e \textsf{R}", "O cron no Pará e R"),
        (r"{\textalpha}-amilase, \textDelta{} e $\upmu$", "α-amilase, Δ e μ"),
        (r"p {\textless} 1, q \textgreater{} 2, $a \le b$", "p < 1, q > 2, a ≤ b"),
        (r"\S 3 e \P{} 4, 5\textperthousand", "§ 3 e ¶ 4, 5‰"),
        (r"em \foreignlanguage{english}{open data} hoje", "em open data hoje"),
        (r"a \sigla{SUS} e \gls*[x]{ONU}, \textup{já}", "a SUS e ONU, já"),
        (r"em \Matlab e \Scilab{}, com \LaTeX\ ou não", "em Matlab e Scilab, com LaTeX ou não"),
        (r"{\it Aedes} e {\bfseries Culex}, {\em {Apis}}", "Aedes e Culex, Apis"),
        (r"{\noopsort{z}}\enquote{Sim} \textcolor{red}{não}", "“Sim” não"),
        (r"\href{http://example.org}{aqui}, \url{example.org/a}", "aqui, example.org/a"),
        (r"CO\textsubscript{2} em \cite{Lima}\\novo", "CO2 em Lima novo"),
    ],
)
def test_tex_loses_no_word(source, text):
    assert from_tex(source) == text


@pytest.mark.parametrize("between", [" And ", " AND ", "\nand ", "; "])
def test_bibtex_authors_are_divided(between):
    entry = f"@phdthesis{{k, title={{Marés}}, author={{Sá, Ana{between}Luz, Rui and others}}}}"
    (reading,) = read(bibtex.read_bibtex, entry)
    assert [author.name for author in reading.thesis.authors] == ["Ana Sá", "Rui Luz"]


def test_an_at_sign_opens_no_entry_in_a_value_or_a_remark():
    text = (
        "% @phdthesis{old, title={Velha}, author={Luz, Rui}}\n"
        "@phdthesis{k, title={Marés}, author={Sá, Ana}, abstract={A conta\n@mar{7} foi lida}}\n"
    )
    (reading,) = read(bibtex.read_bibtex, text)
    assert (reading.line, reading.problems) == (2, [])
    assert reading.thesis.abstracts[0].value == "A conta @mar7 foi lida"
    assert "@mar{7}" in reading.raw


def test_bdtds_ris_names_the_degree_as_its_type():
    text = (
        "TY  - masterThesis\nAU  - Sá, Ana\nAU  - 2020-02-02\nTI  - Marés\n"
        "UR  - http://example.org/1; http://example.org/2\nER  - \n"
    )
    (reading,) = read(tagged.read_ris, text)
    thesis = reading.thesis
    assert (thesis.degree, len(thesis.authors), len(thesis.files)) == ("master", 1, 2)
    assert [problem.code for problem in reading.problems] == ["not-a-name"]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Prof. Dr. João Pereira", "Pereira, João"),
        ("Pereira, Prof. Dr. João", "Pereira, João"),
        ("PROF.DR.JOÃO PEREIRA", "PEREIRA, JOÃO"),
        ("Profa. Dra. Ana Sá", "Sá, Ana"),
        ("Prof.ª Dr.ª Ana Sá", "Sá, Ana"),
        ("Profª Drª Ana Sá", "Sá, Ana"),
        ("Prof(a). Dr(a). Ana Sá", "Sá, Ana"),
        ("Professora Doutora Ana Sá", "Sá, Ana"),
        ("Prof. Me. Rui Luz", "Luz, Rui"),
        ("Prof. Dr.-Ing. Rui Luz", "Luz, Rui"),
        ("Rui Luz, Ph.D.", "Luz, Rui"),
        ("Prof. Rui Luz, Dr. Eng.", "Luz, Rui"),
        ("Luz, Rui, D.Sc.", "Luz, Rui"),
        ("Rui Luz (PhD)", "Luz, Rui"),
        ("Luz, Rui, 1984", "Luz, Rui"),
        # No titles here.
        ("Doutor, Rita", "Doutor, Rita"),
        ("Ma. Rita Luz", "Luz, Ma. Rita"),
        ("Drauzio Profeta", "Profeta, Drauzio"),
        ("Prof. A. Luz", "Luz, A."),
        ("Eng, Li", "Eng, Li"),
        ("Luz, D. R.", "Luz, D. R."),
    ],
)
def test_titles_are_no_part_of_a_name(written, name):
    assert list(map(inverted, read_people(written))) == [name]


@pytest.mark.parametrize(
    "written",
    [
        "Sá, Ana(1234567890123456)",
        "Sá, Ana (lattes.cnpq.br/1234567890123456)",
        f"Sá, Ana {LATTES}",
        f"Sá, Ana ({LATTES}) (0000-0001-2345-678X)",
    ],
)
def test_a_lattes_id_leaves_the_name(written):
    assert read_people(written) == [Person("Ana Sá", "Sá, Ana", lattes=LATTES)]


@pytest.mark.parametrize(
    ("text", "keywords"),
    [
        ("""['sol', "pau d'arco", 'a, b']""", ["sol", "pau d'arco", "a, b"]),
        ('["mar\\u00e9", "sol"]', ["maré", "sol"]),
        ('c("sol", "mar")', ["sol", "mar"]),
        ("[sol, mar]", ["sol", "mar"]),
        ("[]", []),
        ("sol,mar,Rios; Brasil,lua", ["sol", "mar", "Rios; Brasil", "lua"]),
        ("Rios, Brasil; sol", ["Rios, Brasil", "sol"]),
        ("2,4-D; soja", ["2,4-D", "soja"]),
        ("2,4-D, soja", ["2,4-D", "soja"]),
        ("Palavras-chave: sol; mar.", ["sol", "mar"]),
        ("SOL      MAR ABERTO", ["SOL", "MAR ABERTO"]),
    ],
)
def test_keywords(text, keywords):
    assert split_keywords(text) == keywords


@pytest.mark.parametrize("keywords", [["a; b"], ["sol", "a; b"], ["a, b", "c; d", "e"]])
@pytest.mark.parametrize(
    ("write", "reader"),
    [
        (bibtex.write_bibtex, bibtex.read_bibtex),
        (tagged.write_ris, tagged.read_ris),
        (tagged.write_refer, tagged.read_refer),
    ],
)
def test_a_keyword_with_a_semicolon_comes_back(write, reader, keywords):
    subjects = tuple(map(Subject, keywords))
    thesis = ThesisRecord((Text("Marés"),), (Person("Ana Sá"),), subjects=subjects)
    assert read(reader, write(thesis))[0].thesis.subjects == subjects


@pytest.mark.parametrize(
    ("text", "degree"),
    [
        ("MPhil Thesis", "master"),
        ("M.Phil.", "master"),
        ("MEng", "master"),
        ("Dissertações", "master"),
        ("DPhil", "doctor"),
        ("Ed.D. dissertation", "doctor"),
        ("BSc", "bachelor"),
        ("Thesis", ""),
    ],
)
def test_degrees(text, degree):
    assert read_degree(text).degree == degree
