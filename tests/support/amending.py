"""A short law and acts that amend it, all written for these tests."""

from datetime import date

from catalog.formats.acts.amendments.effect import day_of_effect
from catalog.formats.acts.amendments.reading import read_changes
from catalog.formats.acts.consolidation.timeline import Amendment, Timeline
from catalog.formats.acts.differences import differences
from catalog.formats.acts.splitting import split_lines
from catalog.formats.urn import Urn
from tests.support.real_amendments import VOCABULARY

CITY = "urn:lex:br;bahia;feira.santana:municipal"
FAIR = """LEI Nº 10, DE 5 DE MARÇO DE 2001
Dispõe sobre a feira livre.
CAPÍTULO I
DA FEIRA
Art. 1º A feira funciona aos sábados.
Parágrafo único. Abre às seis horas.
Art. 2º Podem ser vendidos:
I - frutas;
II - flores;
III - queijos:
a) frescos;
b) curados.
§ 1º A banca mede dois metros.
§ 2º A banca é numerada.
CAPÍTULO II
DAS TAXAS
Art. 3º A taxa é de dez reais.
Art. 4º A taxa é mensal.
Art. 5º A multa é de cem reais.
Art. 6º Esta Lei entra em vigor na data de sua publicação."""
AT_ONCE = "Esta Lei entra em vigor na data de sua publicação."


def amending(body, commencement=AT_ONCE, ementa="Dá outras providências."):
    return f"LEI Nº 20, DE 10 DE JUNHO DE 2010\n{ementa}\n{body}\nArt. 9º {commencement}"


def changes_of(text, name="lei:2010-06-10;20"):
    return read_changes(split_lines(text.splitlines()), Urn.parse(f"{CITY}:{name}"), VOCABULARY)


def amendments_of(text, signed="2010-06-10", number="20"):
    changes = changes_of(text, f"lei:{signed};{number}")
    return [Amendment(each, day_of_effect(each.effect, signed), number) for each in changes]


def outcome(body, original=FAIR, **parts):
    """Returns the words that an amending act's articles change, by id, and its doubts."""
    act = split_lines(original.splitlines())
    timeline = Timeline(act, amendments_of(amending(body, **parts)))
    changed = {each.provision.id: each.after for each in differences(act, timeline.on(date.max))}
    return changed, [step.doubt for step in timeline.steps if step.doubt]
