"""Editors review what amending acts change, and readers get the text on a date."""

from datetime import date

import pytest
from lxml import html
from msgspec.structs import replace

from catalog.laws.amending.consolidated import text_on
from catalog.laws.amending.models import ChangeDecision, SuggestedChange
from catalog.laws.text.following import follow
from catalog.records.models import Collection, Door
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import publish
from catalog.relationships.models import Relationship, Suggestion
from tests.support.amending import CITY, FAIR, amending
from tests.support.catalog import law
from tests.support.importing import load, withdraw  # noqa: F401
from tests.support.texts import law_with, split_file

LIST = "/admin/laws/suggestedchange/"
OLD, NEW = "A taxa é de dez reais.", "A taxa é de vinte reais."
AMENDING = amending(
    "Art. 1º O art. 3º da Lei nº 10/2001 passa a vigorar com a seguinte redação:\n"
    f"“Art. 3º {NEW}” (NR)\n"
    "Art. 2º Fica substituída, no art. 5º da Lei nº 10/2001, a expressão “cem” por “mil”.\n"
    "Art. 3º Fica revogado o art. 4º da Lei nº 10/2001.\n"
    "Art. 4º Fica revogada a Lei nº 7, de 1999."
)


def act_named(name, text):
    return law_with(text, replace(law(), urn=f"{CITY}:{name}"))


class Desk:
    def __init__(self, client):
        self.client = client
        # The amending act comes first.
        self.source = act_named("lei:2010-06-10;20", AMENDING)
        self.law = act_named("lei:2001-03-05;10", FAIR)
        self.path = f"{LIST}law/{self.law.pk}/"

    def row(self, position):
        return SuggestedChange.objects.get(source=self.source.pk, position=position)

    def press(self, button, *positions):
        ids = " ".join(str(self.row(each).pk) for each in positions)
        return self.client.post(self.path, {button: ids}, follow=True).text

    def correct(self, position, button="save", **fields):
        path = f"{LIST}{self.row(position).pk}/change/"
        given = html.fromstring(self.client.get(path).text).forms[-1].form_values()
        return self.client.post(path, dict(given) | fields | {button: "1"}, follow=True).text

    def words(self, name="art3_cpt", day=None):
        return next(x.text for x in text_on(self.law, day).act.provisions if x.id == name)

    def listed(self):
        return {each.provision: each.reason for each in text_on(self.law).not_applied}


@pytest.fixture
def desk(public_site, council, editor_of):
    return Desk(editor_of(council.collection))


def test_nothing_is_applied_until_it_is_accepted_and_then_only_what_is_certain(desk):
    assert desk.words() == OLD
    assert desk.listed()["art3"] == "It awaits review."
    assert "Suggested changes to texts to review" in desk.client.get("/admin/").text
    assert desk.path in desk.client.get(LIST).text
    page = desk.client.get(desk.path).text
    assert "<del>dez </del>" in page
    assert "<ins>vinte </ins>" in page

    assert "2 changes accepted." in desk.press("accept", 0, 1, 2)
    assert (desk.words(), desk.words(day=date(2010, 6, 9))) == (NEW, OLD)
    assert desk.listed() == {"art5": "It replaces only some of the words."}
    text = text_on(desk.law)
    assert text.dates == [(date(2010, 6, 10), True)]
    credits = {name: (each.kind, each.urn) for name, [each] in text.changed_by.items()}
    assert credits == {
        "art3_cpt": ("reworded", f"{CITY}:lei:2010-06-10;20!art1_cpt"),
        "art4_cpt": ("repealed", f"{CITY}:lei:2010-06-10;20!art3_cpt"),
    }
    assert all(each.user and each.made for each in ChangeDecision.objects.all())
    assert NEW in desk.client.get(desk.law.get_absolute_url(), follow=True).getvalue().decode()


def test_a_dismissed_change_is_not_listed_and_can_be_brought_back(desk):
    desk.press("confirm", 0)
    desk.press("dismiss", 0)
    assert (desk.words(), "art3" in desk.listed()) == (OLD, False)
    desk.press("reconsider", 0)
    assert "art3" in desk.listed()


def test_an_editor_corrects_the_wording_and_the_day(desk):
    assert "cannot be applied" in desk.press("confirm", 1)
    fields = {"wording": "A multa é de mil reais.", "day": "01/02/2012"}
    assert "<ins>mil </ins>" in desk.correct(1, "preview", **fields)
    assert not ChangeDecision.objects.exists()
    assert "with corrections" in desk.correct(1, **fields)
    days = [date(2012, 1, 31), date(2012, 2, 1)]
    assert [desk.words("art5_cpt", day).split()[-2] for day in days] == ["cem", "mil"]


def test_an_editor_corrects_the_target(desk):
    other = act_named("lei:2001-04-05;11", FAIR)
    desk.correct(0, law=f"{CITY}:lei:2001-04-05;11", provision="§ 1º do art. 2º")
    assert desk.words() == OLD
    desk.law = other
    assert (desk.words("art2_par1"), desk.words()) == (NEW, OLD)


@pytest.mark.parametrize(
    "fields, complaint",
    [
        ({"provision": "o segundo"}, "Name one provision"),
        ({"provision": "art. 40"}, "was not found in the amended text"),
        ({"wording": "Art. 3º Um.\nArt. 4º Dois."}, "Write the wording of that one provision"),
        ({"day": "31/02/2012"}, "no such date"),
        ({"law": f"{CITY}:lei:1999;7"}, "Choose another of your laws"),
    ],
)
def test_a_bad_correction_is_refused(desk, fields, complaint):
    assert complaint in desk.correct(0, **fields)
    assert not ChangeDecision.objects.exists()


def test_another_collections_editor_sees_and_decides_nothing(desk, editor_of):
    stranger = editor_of(Collection.objects.create(slug="other", name="Other"))
    pk = desk.row(0).pk
    assert stranger.get(f"{LIST}{pk}/change/").status_code == 404
    assert stranger.post(desk.path, {"confirm": pk}).status_code == 404
    stranger.post(LIST, {"action": "accept", "_selected_action": pk})
    assert not ChangeDecision.objects.exists()


def test_withdrawing_takes_the_changes_back_and_restoring_brings_them(desk):
    desk.press("accept", 0)
    withdraw(desk.client, desk.source)
    assert (desk.words(), desk.listed()) == (OLD, {})
    follow([desk.source.pk])
    desk.client.post(desk.source.admin_url.replace("change", "restore"))
    follow([desk.source.pk])
    assert desk.words() == NEW


def test_a_decision_outlives_its_file_but_not_a_change_of_words(desk):
    desk.press("accept", 0)

    def give(*files):
        content = replace(desk.source.data, attachments=files)
        again = Submission("law", content, identifier=desk.source.identifier, replaces=True)
        assert publish([again], Origin(Door.COMMAND))[0].result == "updated"
        at_once = desk.words()
        follow([desk.source.pk])
        return at_once, desk.words()

    assert give(split_file(AMENDING, access="restricted")) == (OLD, OLD)
    assert give(split_file(AMENDING.replace("“Art. 3º", "“Art. 3º -")))[1] == NEW
    assert give() == (OLD, OLD)
    assert give(split_file(AMENDING.replace("vinte", "trinta")))[1] == OLD


def test_the_text_implies_relationships(desk):
    assert set(Suggestion.objects.filter(record=desk.source).values_list("type", "target_key")) == {
        ("altera", "br;bahia;feira.santana:10"),
        ("revoga", "br;bahia;feira.santana:7"),
    }


def test_an_import_accepts_what_is_certain_and_a_bill_changes_nothing(load, tmp_path):  # noqa: F811
    bill = AMENDING.replace("vinte", "trinta")
    for name, text in {"10": FAIR, "20": AMENDING, "30": bill}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    house = CITY.replace("municipal", "camara.municipal")
    rows = [
        "urn,ementa,url,file",
        f"{CITY}:lei:2001-03-05;10,Feira.,https://example.org/10,10.txt",
        f"{CITY}:lei:2010-06-10;20,Taxa.,https://example.org/20,20.txt",
        f"{house}:projeto.lei:2011;30,Taxa.,https://example.org/30,30.txt",
    ]
    result = load(rows, "--accept-suggestions")
    names = ("changes_accepted", "changes_doubtful", "relationships_accepted")
    assert [result[name] for name in names] == [2, 1, 4]
    assert [load(rows, "--accept-suggestions")[name] for name in names[::2]] == [0, 0]
    assert Relationship.objects.count() == 4
    amended = SuggestedChange.objects.exclude(law=None)[0].law
    assert [x.text for x in text_on(amended).act.provisions if x.id == "art3_cpt"] == [NEW]


def test_correcting_an_expression_starts_from_the_words_that_it_changes(desk):
    before = desk.words("art5_cpt")
    form = html.fromstring(desk.client.get(f"{LIST}{desk.row(1).pk}/change/").text).forms[-1]
    assert form.fields["wording"].strip() == before
    assert "These are the words before the change" in desk.correct(1)
    desk.correct(1, wording=before.replace("cem", "mil"))
    assert desk.words("art5_cpt") == before.replace("cem", "mil") != before
