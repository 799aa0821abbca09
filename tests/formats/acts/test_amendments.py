"""What amending acts do to a text, and when."""

from datetime import date

import pytest

from catalog.formats.acts.amendments.effect import day_of_effect
from catalog.formats.acts.consolidation.timeline import Timeline
from catalog.formats.acts.differences import Difference, differences
from catalog.formats.acts.splitting import split_lines
from tests.support.amending import CITY, FAIR, amending, amendments_of, changes_of, outcome

LAW = "Lei nº 10, de 5 de março de 2001"
READS = "passa a vigorar com a seguinte redação:"
NEW_FEE = f"Art. 1º O art. 3º da {LAW}, {READS}\n“Art. 3º Vinte reais.” (NR)"
CHEESES = dict.fromkeys(["art2_cpt_inc3", "art2_cpt_inc3_ali1", "art2_cpt_inc3_ali2"], "")


@pytest.mark.parametrize(
    "body, changed",
    [
        (NEW_FEE, {"art3_cpt": "Vinte reais."}),
        ("Art. 1º Dê-se ao artigo 3º da Lei 10/2001 a seguinte redação:\nArt. 3º - Vinte reais.",
         {"art3_cpt": "Vinte reais."}),
        (f'Art. 1º O art. 3º da {LAW}, passa a ter a seguinte redação: "Vinte reais."',
         {"art3_cpt": "Vinte reais."}),
        (f"Art. 1º O caput do art. 1º da {LAW}, {READS}\n“Art. 1º Aos domingos.” (NR)",
         {"art1_cpt": "Aos domingos."}),
        (f"Art. 1º O art. 1º da {LAW}, {READS}\n“Art. 1º Aos domingos.\n..........” (NR)",
         {"art1_cpt": "Aos domingos."}),
        (f"Art. 1º O art. 1º da {LAW}, {READS}\n“Art. 1º Aos domingos.” (NR)",
         {"art1_cpt": "Aos domingos.", "art1_par1u": ""}),
        (f"Art. 1º O inciso II do art. 2º da {LAW}, que cria a feira, {READS}\n“II - mel;”",
         {"art2_cpt_inc2": "mel;"}),
        (f"Art. 1º O § 2º do art. 2º da {LAW}, {READS}\n“Art. 2º Podem vender-se:\n§ 2º É azul.”",
         {"art2_par2": "É azul."}),
        (f"Art. 1º A {LAW}, passa a vigorar com as seguintes alterações:\n“Art. 2º ......\n......\n"
         "III - ......\nb) defumados;\nIV - pães.\n§ 1º (Revogado).\n......” (NR)\n"
         "“Art. 4º-A. É paga.”",
         {"art2_cpt_inc3_ali2": "defumados;", "art2_cpt_inc4": "pães.", "art2_par1": "",
          "art4-1_cpt": "É paga."}),
        (f"Art. 1º Fica acrescentado ao art. 2º da {LAW}, o seguinte § 3º:\n“§ 3º É limpa.”",
         {"art2_par3": "É limpa."}),
        (f"Art. 1º A {LAW}, passa a vigorar acrescida do seguinte art. 5º-A:\n“Art. 5º-A. Dobra.”",
         {"art5-1_cpt": "Dobra."}),
        (f"Art. 1º O art. 2º e seu § 1º, da {LAW}, {READS}\n“Art. 2º Valem:\n§ 1º É larga.”",
         {"art2_cpt": "Valem:", "art2_par1": "É larga."}),
        (f"Art. 1º A ementa da {LAW}, {READS}\n“Lei da Feira.”", {"ementa": "Lei da Feira."}),
        (f"Art. 1º Fica revogado o inciso III do art. 2º da {LAW}.", CHEESES),
        (f"Art. 1º Revogam-se os arts. 3º a 5º da {LAW}, e as disposições em contrário.",
         {"art3_cpt": "", "art4_cpt": "", "art5_cpt": ""}),
        (f"Art. 1º O § 1º do art. 2º da {LAW}, fica revogado.", {"art2_par1": ""}),
        (f"Art. 1º Ficam revogados os seguintes dispositivos da {LAW}:\nI - o art. 4º; e\n"
         "II - do art. 2º:\na) os incisos I e II;\nb) o § 2º.",
         {"art4_cpt": "", "art2_cpt_inc1": "", "art2_cpt_inc2": "", "art2_par2": ""}),
        (f"{NEW_FEE}\nArt. 2º Suprima-se o art. 4º.", {"art3_cpt": "Vinte reais.", "art4_cpt": ""}),
        ("Art. 1º A placa terá a seguinte redação:\n“Proibido fumar.”", {}),
        (f"Art. 1º A taxa do art. 3º da {LAW}, será acrescida de juros.", {}),
    ],
)  # fmt: skip
def test_a_certain_change_is_applied(body, changed):
    assert outcome(body) == (changed, [])


@pytest.mark.parametrize(
    "body, doubt",
    [
        (f"Art. 1º O art. 4º da {LAW}, passa a ser art. 5º.", "renumbering"),
        (f"Art. 1º Fica acrescido ao art. 1º da {LAW}, o § 2º:\n“§ 2º Fecha.”", "renumbering"),
        (f"Art. 1º Fica substituída, no art. 3º da {LAW}, a expressão “dez” por “mil”.",
         "expression"),
        (f"Art. 1º Fica revogada a parte final do art. 3º da {LAW}.", "expression"),
        (f"Art. 1º O art. 3º da {LAW}, {READS}\n“Art. 3º A taxa ... vinte reais.”", "expression"),
        (f"Art. 1º O art. 30 da {LAW}, {READS}\n“Art. 30. Nada.”", "missing"),
        (f"Art. 1º Ficam revogados os arts. 5º a 8º da {LAW}.", "missing"),
        (f"Art. 1º O Anexo I da {LAW}, passa a vigorar na forma do Anexo desta Lei.", "annex"),
        (f"Art. 1º O art. 3º da {LAW}, {READS}\n“Art. 3º (VETADO).” (NR)", "vetoed"),
        (f"Art. 1º O art. 1º da {LAW}, {READS}\n“Art. 1º Aos domingos.”", "left-out"),
        (f"Art. 1º O art. 2º da {LAW}, {READS}\n“Art. 2º Valem:\nI - mel.”", "left-out"),
        (f"Art. 1º O inciso II, § 1º do art. 2º da {LAW}, {READS}\n“II - mel.”", "which-provision"),
        (f"Art. 1º Fica acrescido o art. 4º à {LAW}:\n“Art. 4º Outro.”", "occupied"),
        (f"Art. 1º O art. 3º da {LAW}, {READS}\n“Art. 4º Outro.”", "which-provision"),
        (f"Art. 1º Fica revogado o art. 3º da {LAW}, apenas para os idosos.", "qualified"),
        (f"Art. 1º O art. 3º {READS}\n“Art. 3º Vinte reais.”", "which-act"),
        ("Art. 1º Fica revogado o art. 3º da Lei Federal nº 8.666, de 1993.", "rank"),
    ],
)  # fmt: skip
def test_a_doubtful_change_is_never_applied(body, doubt):
    assert outcome(body) == ({}, [doubt])


def test_a_list_that_may_be_one_provision_repeals_nothing():
    changed, doubts = outcome(
        f"Art. 1º Fica suprimida a alínea a, inciso III, do art. 2º da {LAW}."
    )
    assert (changed, set(doubts)) == ({}, {"which-provision"})


def test_the_ementa_may_name_the_amended_act():
    body = f"Art. 1º O art. 3º {READS}\n“Art. 3º Vinte reais.”"
    [change] = changes_of(amending(body, ementa=f"Dá nova redação ao art. 3º da {LAW}."))
    assert (change.target[0], change.source) == (f"{CITY}:lei:2001-03-05;10", "art1_cpt")
    assert change.doubt == ""


def test_the_act_that_gave_the_last_wording_is_not_the_amended_one():
    body = f"Art. 1º Fica revogado o art. 3º da {LAW}, com a redação dada pela Lei nº 15/2005."
    assert [(x.target[0], x.doubt) for x in changes_of(amending(body))] == [
        (f"{CITY}:lei:2001-03-05;10", "")
    ]


@pytest.mark.parametrize(
    "name, doubt",
    [("projeto.lei", "bill"), ("decreto", "rank"), ("medida.provisoria", "provisional")],
)
def test_only_an_act_with_the_power_changes_a_law(name, doubt):
    assert [x.doubt for x in changes_of(amending(NEW_FEE), f"{name}:2010;20")] == [doubt]


@pytest.mark.parametrize(
    "words, signed, published, day, is_approximate",
    [
        ("na data de sua publicação", "2010-06-10", "2010-06-12", "2010-06-12", False),
        ("na data de sua publicação", "2010-06-10", "", "2010-06-10", True),
        ("na data de sua publicação", "2010", "", "2010-01-01", True),
        ("na data de sua assinatura", "2010-06-10", "2010-06-12", "2010-06-10", False),
        ("em 1º de março de 2011", "2010", "", "2011-03-01", False),
        ("após decorridos 90 (noventa) dias de sua publicação", "", "2010-06-12",
         "2010-09-10", False),
        ("cento e oitenta dias após a publicação", "", "2010-01-01", "2010-06-30", False),
        ("6 (seis) meses após sua publicação", "", "2010-08-31", "2011-02-28", False),
        ("em 1º de janeiro do ano seguinte ao de sua publicação", "", "2010", "2011-01-01", False),
        ("no primeiro dia do quarto mês subsequente ao de sua publicação", "", "2010-11-13",
         "2011-03-01", False),
        ("na data de sua publicação, produzindo efeitos a partir de 1º de janeiro de 2011", "",
         "2010-06-12", "2011-01-01", False),
        ("na data de sua publicação, retroagindo seus efeitos a 1º de maio de 2010", "",
         "2010-06-12", "2010-06-12", False),
        ("na data de sua publicação, revogada a Lei nº 3, de 1º de maio de 2030", "",
         "2010-06-12", "2010-06-12", False),
    ],
)  # fmt: skip
def test_the_day_of_effect(words, signed, published, day, is_approximate):
    change = changes_of(amending(NEW_FEE, f"Esta Lei entra em vigor {words}."))[0]
    when = day_of_effect(change.effect, signed, published)
    assert (change.doubt, str(when.day), when.is_approximate) == ("", day, is_approximate)


@pytest.mark.parametrize(
    "words",
    [
        " na data de sua publicação, exceto o art. 2º, que entra em vigor em 1º de março de 2011.",
        ":\nI - em 1º de março de 2011, quanto ao art. 2º; e\n"
        "II - na data de sua publicação, quanto aos demais artigos.",
        " na data de sua publicação, exceto:\nI - os arts. 2º a 4º, em 1º de março de 2011.",
    ],
)
def test_articles_may_take_effect_on_different_days(words):
    text = amending(f"{NEW_FEE}\nArt. 2º Suprima-se o art. 4º.", f"Esta Lei entra em vigor{words}")
    assert [str(each.when.day) for each in amendments_of(text)] == ["2010-06-10", "2011-03-01"]


def test_a_day_that_depends_on_an_event_is_doubtful_and_silence_means_45_days():
    assert outcome(NEW_FEE, commencement="Esta Lei entra em vigor com o regulamento.") == (
        {},
        ["which-date"],
    )
    assert amendments_of(amending(NEW_FEE, "Cumpra-se."))[0].when == (date(2010, 7, 25), True)


def test_a_quote_that_swallows_the_last_article_neither_inserts_it_nor_loses_its_day():
    body = f"Art. 1º A {LAW}, passa a vigorar com as seguintes alterações:\n“Art. 3º Vinte reais.\n"
    found = amendments_of(f"{body}Art. 7º Esta Lei entra em vigor em 1º de maio de 2011.”")
    assert [(str(x.when.day), x.change.doubt) for x in found] == [
        ("2011-05-01", ""),
        ("2011-05-01", "which-provision"),
    ]


def test_a_wording_that_runs_on_into_another_order_is_doubtful():
    body = NEW_FEE.replace("reais.", "reais.\nAcrescente-se o que segue.")
    assert outcome(body) == ({}, ["qualified"])


def test_a_named_provision_that_gets_no_wording_is_listed():
    body = NEW_FEE.replace("O art. 3º", "O art. 3º e o art. 4º")
    assert outcome(body) == ({"art3_cpt": "Vinte reais."}, ["no-wording"])


def fee_on(timeline, year):
    return next(x for x in timeline.on(date(year, 12, 31)).provisions if x.id == "art3_cpt")


def test_changes_apply_in_the_order_of_their_days():
    later = amendments_of(amending(NEW_FEE.replace("Vinte", "Trinta")), "2015-01-05", "30")
    timeline = Timeline(split_lines(FAIR.splitlines()), later + amendments_of(amending(NEW_FEE)))
    fees = ["A taxa é de dez reais.", "Vinte reais.", "Trinta reais."]
    assert [fee_on(timeline, year).text for year in (2009, 2010, 2015)] == fees
    assert [each.text for each in fee_on(timeline, 2015).former] == fees[:2]


def test_new_provisions_stand_where_their_numbers_belong():
    body = (
        f"Art. 1º A {LAW}, passa a vigorar com as seguintes alterações:\n“Art. 2º ......\n......\n"
        "II-A - ovos;\n......” (NR)\n“CAPÍTULO I-A\nDA LIMPEZA\nArt. 2º-A. Varre-se.”"
    )
    act = Timeline(split_lines(FAIR.splitlines()), amendments_of(amending(body))).on(date.max)
    ids = " ".join(each.id for each in act.provisions)
    assert "art2_cpt_inc2 art2_cpt_inc2-1 art2_cpt_inc3" in ids
    assert "art2_par2 cap1-1 art2-1 art2-1_cpt cap2" in ids


def test_what_follows_an_unapplied_renumbering_is_doubtful():
    first = amendments_of(amending(f"Art. 1º O art. 2º da {LAW}, passa a ser art. 3º."))
    later = amendments_of(amending(NEW_FEE), "2015-01-05", "30")
    steps = Timeline(split_lines(FAIR.splitlines()), first + later).steps
    assert [step.doubt for step in steps] == ["renumbering", "after-renumbering"]


def test_a_compiled_file_is_taken_back_and_never_overwritten_by_an_older_act():
    noted = "Art. 3º Vinte reais. (Redação dada pela Lei nº 20, de 2010)\nArt. 4º"
    act = split_lines(FAIR.replace("Art. 4º", noted).splitlines())
    older = amendments_of(amending(NEW_FEE.replace("Vinte", "Doze")), "2005-01-05", "15")
    timeline = Timeline(act, older + amendments_of(amending(NEW_FEE)))
    assert [(x.doubt, x.is_in_file) for x in timeline.steps] == [("superseded", False), ("", True)]
    assert fee_on(timeline, 2009).text == "A taxa é de dez reais."
    assert differences(act, timeline.on(date.max)) == []


def test_a_difference_marks_words():
    runs = Difference(None, "A taxa é de dez reais.", "A taxa é de vinte reais.").runs
    assert runs == [
        ("same", "A taxa é de "), ("removed", "dez "), ("added", "vinte "), ("same", "reais."),
    ]  # fmt: skip
