import pytest

from catalog.formats.acts.labels import read_label
from catalog.formats.acts.model import Cell, Note, Table, Wording, with_quoted
from catalog.formats.acts.reading import read_printed
from catalog.formats.acts.splitting import split_lines
from tests.support.acts import FULL_ACT, ids, texts

FIRST_ARTICLE = (
    "Art. 1º|Art.1°|ART. 1 -|Artigo 1.º -|Art 1o|Art. 1 o|Art. 1º.-|Art, l°|Artigo primeiro:"
    "|Art. 01.|art. 1º"
)


def split(text, **options):
    return split_lines([line.strip() for line in text.strip().splitlines()], **options)


def quoted(act):
    own = {each.id for each in act.provisions}
    return [each.id for each in with_quoted(act.provisions) if each.id not in own]


def test_every_part_of_an_act():
    act = split(FULL_ACT)
    assert act.letterhead == ["CÂMARA MUNICIPAL DE VILA NOVA"]
    assert act.epigrafe == "LEI Nº 12, DE 5 DE MARÇO DE 2020"
    assert act.ementa == "Dispõe sobre as feiras livres."
    assert act.preamble == ["O PREFEITO faz saber que a Câmara aprovou a seguinte Lei:"]
    assert ids(act) == (
        "tit1 tit1_cap1 art1 art1_cpt art1_cpt_inc1 art1_cpt_inc1_ali1 art1_cpt_inc1_ali1_ite1 "
        "art1_cpt_inc1_ali2 art1_cpt_inc2 art1_par1u tit1_cap1_sec1u art1-1 art1-1_cpt "
        "art1-1_cpt_pena art1-1_par1 art1-1_par2 tit2 art2 art2_cpt art3 art3_cpt"
    )
    by_id = {each.id: each for each in act.all_provisions()}
    assert (by_id["art1"].label, by_id["art1"].text) == ("Art. 1º", "")
    assert (by_id["art1"].parent, by_id["tit1_cap1"].text) == ("tit1_cap1", "DAS BANCAS")
    assert by_id["art1-1"].title == "Venda sem licença"
    assert by_id["art1-1_par1"].vetoed and by_id["art1-1_par2"].repealed
    assert by_id["art1_par1u"].notes == [Note("inserted", "Incluído pela Lei nº 20, de 2021")]
    assert (act.closing.place, act.closing.date) == ("Vila Nova", "2020-03-05")
    assert act.closing.signatures == ["FULANA DE TAL", "Prefeita"]
    fees, rules = act.annexes
    assert fees.blocks == [Table([[Cell("Banca"), Cell("Taxa")], [Cell("Frutas"), Cell("10")]])]
    assert (rules.label, rules.blocks) == ("ANEXO II", ["REGULAMENTO DAS FEIRAS"])
    assert ids(rules) == "anx2_art1 anx2_art1_cpt anx2_art2 anx2_art2_cpt"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        *[
            (f"{label} Vale.", "art1")
            for label in [
                "Art. 1º",
                "Art.1°",
                "ART. 1 -",
                "Artigo 1.º -",
                "Art 1o",
                "Art. 1 o",
                "Art. 1º.-",
                "Art, l°",
                "Artigo primeiro:",
                "Art. 01.",
                "art. 1º",
            ]
        ],
        ("Art. 1.020. Vale.", "art1020"),
        ("Art. 5 7. Vale.", "art57"),
        ("Art. 103-A. Vale.", "art103-1"),
        ("Art. 5º - B Vale.", "art5-2"),
        ("Art. 5º-A-B. Vale.", "art5-1-2"),
        ("Artigo único. Vale.", "art1u"),
        ("§ único - Vale.", "par1u"),
        ("PARÁGRAFO ÚNICO: Vale.", "par1u"),
        ("Paragrafo segundo - Vale.", "par2"),
        ("§10. Vale.", "par10"),
        ("$ 2º Vale.", "par2"),
        ("XLIV – Vale.", "inc44"),
        ("I-A - Vale.", "inc1-1"),
        ("Il - Vale.", "inc2"),
        ("HI - Vale.", "inc3"),
        ("CAPÍTULO | Vale.", "cap1"),
        ("l) Vale.", "ali12"),
        ("2. Vale.", "ite2"),
        ("Pena – Vale.", "pena"),
        ("CAPITULO IV-A - Vale.", "cap4-1"),
        ("Secção 2ª Vale.", "sec2"),
        ("PARTE ESPECIAL Vale.", "prt2"),
    ],
)
def test_labels_as_people_type_them(line, expected):
    label = read_label(line)
    assert (label.sort + label.number, label.rest) == (expected, "Vale.")


@pytest.mark.parametrize(
    "line",
    ["art. 5º da Lei nº 3.", "§ 2º do art. 4º;", "Art. 5º, inciso II", "Seção II do Capítulo I"],
)
def test_a_mention_is_no_label(line):
    assert read_label(line) is None


def test_a_letter_after_a_number_may_start_the_sentence():
    act = split("Art. 1º-O Prefeito decide.\nArt. 2º-A Câmara vota.\nArt. 2º-A Compete à Mesa.")
    assert texts(act) == {
        "art1_cpt": "O Prefeito decide.",
        "art2_cpt": "A Câmara vota.",
        "art2-1_cpt": "Compete à Mesa.",
    }


def test_doubtful_labels_count_only_in_a_series():
    act = split("Art. 1º São:\nA - um;\nB - dois;\nC - três.\n44 - Centro.\nArt. 2º Vale.")
    assert texts(act)["art1_cpt_ali3"] == "três.\n44 - Centro."


def test_a_number_used_twice_keeps_both_provisions():
    act = split("Art. 1º Um.\nArt. 2º Dois.\nArt. 2º Três.\nArt. 1º Quatro.")
    assert list(texts(act)) == ["art1_cpt", "art2_cpt", "art2-0-2_cpt", "art1-0-2_cpt"]


def test_what_a_clerk_ran_together():
    act = split(
        "Art. 1º Fica criado o fundo. Art. 2º Fica extinto o outro.\n"
        "Art. 3º Vale desde a publicação. Vila Nova, 2 de maio de 2001"
    )
    assert list(texts(act).values())[1:] == ["Fica extinto o outro.", "Vale desde a publicação."]
    assert act.closing.date == "2001-05-02"


@pytest.mark.parametrize(("start", "end"), ["“”", '""', "«»", ("“", ""), ("", "")])
def test_quoted_provisions_are_kept_apart(start, end):
    act = split(f"""
        Art. 1º A Lei nº 5 passa a vigorar com as seguintes alterações:
        {start}Art. 2º ..........
        ..........
        III - a Rua "A";
        (...)
        § 2º O prazo é outro.{end} (NR)
        {start}Art. 9º-A. É novo.{end}
        Art. 2º Fica criado o fundo.
        Vila Nova, 5 de março de 2020.""")
    assert ids(act) == "art1 art1_cpt art2 art2_cpt"
    [quote] = act.provisions[1].quotes
    assert quote.id == "art1_cpt_alt1"
    assert [(each.id, each.text, each.omitted, each.mark) for each in quote.provisions] == [
        ("art2", "", False, ""),
        ("art2_cpt", "", True, ""),
        ("art2_cpt_omi1", "", False, ""),
        ("art2_cpt_inc3", 'a Rua "A";', False, ""),
        ("art2_omi1", "", False, ""),
        ("art2_par2", "O prazo é outro.", False, "NR"),
        ("art9-1", "", False, ""),
        ("art9-1_cpt", "É novo.", False, ""),
    ]


def test_each_instruction_has_its_own_quote():
    act = split("""
        Art. 1º A Lei nº 5 passa a vigorar com as seguintes alterações:
        I - o § 1º do art. 3º passa a ter a seguinte redação: "§ 1º Vale um."
        II - a ementa passa a ter a seguinte redação:
        "Cria a feira".
        Parágrafo único. O resto fica.""")
    assert ids(act) == "art1 art1_cpt art1_cpt_inc1 art1_cpt_inc2 art1_par1u"
    assert quoted(act) == ["art1_cpt_inc1_alt1_par1", "art1_cpt_inc2_alt1_txt1"]


def test_an_acts_own_list_is_no_quote_though_a_stray_mark_follows():
    act = split("Art. 1º O valor, acrescido de juros, segue:\nI - a tabela.\nArt. 2º Vale.”")
    assert (quoted(act), ids(act)) == ([], "art1 art1_cpt art1_cpt_inc1 art2 art2_cpt")


def test_a_quote_inside_a_quote_is_part_of_its_words():
    act = split("""
        Art. 1º O art. 7º passa a vigorar com a seguinte redação:
        “Art. 7º O art. 3º da Lei nº 1 passa a vigorar assim:
        ‘Art. 3º Vale.
        § 1º Também.’”
        Art. 2º Fim.""")
    assert quoted(act) == ["art1_cpt_alt1_art7", "art1_cpt_alt1_art7_cpt"]
    assert list(texts(act)) == ["art1_cpt", "art2_cpt"]


@pytest.mark.parametrize(
    ("note", "kind"),
    [
        ("(Redação dada pela Lei nº 2, de 2001)", "reworded"),
        ('("Caput" do artigo com redação dada pela Lei nº 2, de 1/2/2001)', "reworded"),
        ("\n- Artigo 1º com redação dada pela Lei nº 2, de 01/02/2001.", "reworded"),
        ("\n(Artigo acrescentado pelo art. 1º da Lei nº 2, de 1/2/2001.)", "inserted"),
        ("\nInclusão feita pelo Art. 1º. - Lei Ordinária nº 2, de 01 de maio de 2001.", "inserted"),
        (
            "\nAlteração feita pelo Art. 1º. - Lei Ordinária nº 2, de 01 de maio de 2001.",
            "reworded",
        ),
        ("(Redação acrescida pela Lei nº 2/2001)", "inserted"),
        ("(Renumerado do art. 2º pela Lei nº 2, de 2001)", "renumbered"),
        ("(Vide Decreto nº 3, de 2002)", "see"),
        ("Vigência", "effect"),
    ],
)
def test_notes_are_not_text(note, kind):
    words = (
        "O prazo (incluído o dia final) da Lei nº 1 (alterada pela Lei nº 9) é de 2 (dois) dias."
    )
    caput = split(f"Art. 1º {words} {note}\nArt. 2º Fim.").provisions[1]
    assert (caput.text, [each.kind for each in caput.notes]) == (words, [kind])


def test_a_repeal_note_makes_the_words_history_unless_it_lapsed():
    act = split("""
        Art. 1º Vale. (Revogado pela Lei nº 2, de 2001)
        Art. 2º Fica. (Revogado pela Medida Provisória nº 3, de 2002) (Vigência encerrada)""")
    assert [each.repealed for each in act.provisions] == [True, True, False, False]
    assert (act.provisions[1].text, act.provisions[1].former) == ("", [Wording("Vale.", "Art. 1º")])


def test_transitional_provisions_start_again_without_a_closing():
    act = split("""
        Art. 1º Um.
        Art. 2º Dois.
        ATO DAS DISPOSIÇÕES TRANSITÓRIAS
        Art. 1º Por ora.
        Vila Nova, 5 de abril de 1990.""")
    [annex] = act.annexes
    assert (annex.label, texts(annex)) == (
        "ATO DAS DISPOSIÇÕES TRANSITÓRIAS",
        {"anx1_art1_cpt": "Por ora."},
    )
    assert texts(act)["art2_cpt"] == "Dois."


def test_a_list_of_annexes_and_a_table_of_contents_are_text():
    act = split("""
        LEI Nº 1/2001
        Cria cargos.
        O PREFEITO decreta:
        CAPÍTULO I - Dos cargos
        CAPÍTULO II - Do fim
        CAPÍTULO I - Dos cargos
        Art. 1º Integram esta Lei:
        Anexo I - Cargos
        Anexo II - Salários
        Vila Nova, 5 de abril de 2001.""")
    assert (ids(act), act.annexes, act.closing.date) == ("cap1 art1 art1_cpt", [], "2001-04-05")


@pytest.mark.parametrize(
    ("dateline", "expected"),
    [
        ("Gabinete do Prefeito, em 1º de maio de 2021.", "2021-05-01"),
        ("Vila, aos 07 dias do mês de maio de 2.021", "2021-05-07"),
        ("Promulgada em: 24/02/2021.", "2021-02-24"),
    ],
)
def test_the_date_of_the_closing(dateline, expected):
    assert split(f"LEI Nº 1234\nArt. 1º Vale.\n{dateline}").closing.date == expected


def test_print_loses_its_margins_and_line_ends():
    head = "Câmara de Vila Nova - Diário 31\n"
    act = read_printed([
        f"{head}LEI Nº 3, DE 2 DE MAIO DE 2001\nDispõe sobre as feiras e dá\noutras providências.\n"
        "Art. 1º A licença para vender nas feiras livres aplica-\nse aos feirantes e à adminis-\n"
        "tração, sempre conforme o disposto no\nPágina 1 de 2",
        f"{head}§ 2º do art. 5º e nos arts. 55-A, 55-B, 55-C e 55-\nD, por prazo que não passe de\n"
        "5. Vale para todos.\nI - a banca;\nPágina 2 de 2",
    ])  # fmt: skip
    assert act.ementa == "Dispõe sobre as feiras e dá outras providências."
    assert texts(act) == {
        "art1_cpt": "A licença para vender nas feiras livres aplica-se aos feirantes e à "
        "administração, sempre conforme o disposto no § 2º do art. 5º e nos arts. 55-A, 55-B, "
        "55-C e 55-D, por prazo que não passe de 5. Vale para todos.",
        "art1_cpt_inc1": "a banca;",
    }


def test_in_print_the_last_wording_stands():
    act = read_printed([
        "Art. 1º Dez dias.\nArt. 1º Vinte dias.\nArt. 2º São:\nI - um;\nII - dois.\n"
        "Art. 2º Serão: (Redação dada pela Lei nº 2,\nde 2001)\nI - três."
    ])  # fmt: skip
    assert texts(act) == {"art1_cpt": "Vinte dias.", "art2_cpt": "Serão:", "art2_cpt_inc1": "três."}
    assert [each.id for each in act.provisions if each.repealed] == ["art2_cpt_inc2"]
    assert [old.text for each in act.provisions for old in each.former] == [
        "Dez dias.", "São:", "um;", "dois.",
    ]  # fmt: skip


def test_a_drawn_table_joins_the_lines_between_its_rules():
    act = split("""
        Art. 1º Valem:
        | Nome   | Valor |
        |========|=======|
        | Obras  |    10 |
        | vias   |       |
        |--------|-------|
        | Total: 10      |""")
    assert act.provisions[1].tables == [
        Table([
            [Cell("Nome"), Cell("Valor")], [Cell("Obras vias"), Cell("10")], [Cell("Total: 10", 2)]
        ])
    ]  # fmt: skip
