"""Sheet edits, shuffles, hand edits and imports in any order, against a model of what is right."""

import itertools
import random
from dataclasses import dataclass, field

import pytest
from msgspec.structs import replace

from catalog.formats.lexml.record import Text, in_schema_order
from catalog.records.models import Conflict, Record
from catalog.records.submissions import Origin, Submission
from catalog.records.write import curation, publishing
from tests.support.catalog import counts

STEPS = 60


class Laws:
    """`name` is part of the natural key; `first` and `second` are free fields."""

    headers = ["tipo", "localidade", "numero", "data", "ementa", "assunto", "apelido"]
    elements = {"first": "Indexacao", "second": "Apelido"}

    def name(self, serial):
        return str(1700 + serial)

    def cells(self, thing, values):
        date, summary = f"04/03/{values['name']}", f"Cria a escola {thing}."
        return ["Lei", "Ilhéus - BA", thing, date, summary, values["first"], values["second"]]

    def read(self, content):
        texts = {name: next(content.texts_of(e)).value for name, e in self.elements.items()}
        return texts | {"name": content.urn.split(":")[5][:4]}

    def edited(self, content, name, value):
        if name == "name":
            return replace(
                content, urn=content.urn.replace(f":{self.read(content)[name]}-", f":{value}-")
            )
        texts = [text for text in content.texts if text.element != self.elements[name]]
        return replace(content, texts=in_schema_order([*texts, Text(self.elements[name], value)]))


class Comics:
    """Every two things are copies of one issue, told apart by their covers."""

    headers = ["Title", "Issue", "Year", "Variant", "Publisher", "Characters", "Rights"]
    attributes = {"name": "publishers", "first": "characters", "second": "rights"}

    def name(self, serial):
        return f"Editora {serial}"

    def cells(self, thing, values):
        return ["Garça", thing // 2, 1991, f"Capa {thing}", *map(values.get, self.attributes)]

    def read(self, content):
        return {name: getattr(content, own)[0] for name, own in self.attributes.items()}

    def edited(self, content, name, value):
        return replace(content, **{self.attributes[name]: (value,)})


class Theses:
    headers = ["título", "autor", "grau", "ano", "cidade", "programa"]
    attributes = {"name": "degree", "first": "city", "second": "programme"}

    def name(self, serial):
        return ["master", "doctor", "specialist", "bachelor"][serial % 4]

    def cells(self, thing, values):
        return [
            f"Marés {thing}",
            f"Luz, Rui {chr(64 + thing)}.",
            values["name"],
            2019,
            values["first"],
            values["second"],
        ]

    def read(self, content):
        return {name: getattr(content, own) for name, own in self.attributes.items()}

    def edited(self, content, name, value):
        return replace(content, **{self.attributes[name]: value})


@dataclass
class Thing:
    cells: dict
    # What the sheet said at the last import, and what the record should hold.
    said: dict = field(default_factory=dict)
    held: dict = field(default_factory=dict)
    record: int = 0
    withdrawn: bool = False
    # Field → what the cell said before its conflict.
    conflicts: dict = field(default_factory=dict)

    def expect_import(self):
        if self.withdrawn:
            return
        for name, value in self.cells.items():
            if value == self.said.get(name):
                continue
            is_untouched = name not in self.conflicts and self.held.get(name) == self.said.get(name)
            if is_untouched or value == self.held[name]:
                self.held[name] = value
                self.conflicts.pop(name, None)
            elif value == self.conflicts.setdefault(name, self.said[name]):
                del self.conflicts[name]
        self.said = dict(self.cells)


def histories():
    """Each kind and each sort of ID once, and every pairing with more seeds as a soak."""
    shapes, sorts = enumerate([Laws(), Comics(), Theses()]), [None, "row numbers", "stable"]
    for (place, shape), ids, seed in itertools.product(shapes, sorts, range(1, 12)):
        marks = () if (seed, ids) == (1, sorts[place]) else pytest.mark.soak
        yield pytest.param(seed, shape, ids, id=f"{seed}-{type(shape).__name__}-{ids}", marks=marks)


@pytest.mark.parametrize(("seed", "shape", "ids"), list(histories()))
def test_no_edit_is_lost_no_record_replaced_and_none_doubled(load, monkeypatch, shape, ids, seed):
    monkeypatch.setattr(publishing, "BATCH", 4)
    chance, serials, things, order = random.Random(seed), iter(range(1, 300)), {}, []

    def fresh(name):
        return shape.name(next(serials)) if name == "name" else f"Valor {next(serials)}"

    def add_row():
        number = len(things) + 1
        things[number] = Thing({"name": shape.name(0), "first": fresh(""), "second": fresh("")})
        order.insert(chance.randint(0, len(order)), number)

    def import_and_check():
        rows = [shape.headers, *(shape.cells(n, things[n].cells) for n in order)]
        if ids:
            names = ["identificador", *(order if ids == "stable" else range(len(order)))]
            rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
        options = [
            "--keep-withdrawn",
            "--kind",
            {Laws: "law", Comics: "comic"}.get(type(shape), "thesis"),
        ]
        foreseen, report = load(rows, *options, "--dry-run"), load(rows, *options)
        assert (counts(foreseen), foreseen["conflicts"]) == (counts(report), report["conflicts"])
        new = [things[n] for n in order if not things[n].record]
        records = list(Record.objects.order_by("pk"))
        assert counts(report).get("created", 0) == len(new) and report["status"] == 0
        for thing, record in zip(new, records[len(records) - len(new) :], strict=True):
            thing.record = record.pk
        for number in order:
            things[number].expect_import()
        stored = [thing for thing in things.values() if thing.record]
        assert {r.pk: (shape.read(r.data), r.status == "deleted") for r in records} == {
            thing.record: (thing.held, thing.withdrawn) for thing in stored
        }
        assert Conflict.objects.count() == sum(len(thing.conflicts) for thing in stored)

    for _ in range(8):
        add_row()
    import_and_check()
    actions = {
        "cell": 8,
        "hand": 8,
        "shuffle": 2,
        "add": 2,
        "remove": 1,
        "withdraw": 1,
        "import": 4,
    }
    for action in chance.choices(list(actions), list(actions.values()), k=STEPS):
        thing, name = things[chance.choice(order)], chance.choice(["name", "first", "second"])
        record = Record.objects.filter(pk=thing.record, status="live").first()
        if action == "cell":
            thing.cells[name] = fresh(name)
        elif action == "hand" and record:
            thing.held[name] = fresh(name)
            if thing.held[name] == thing.said[name]:
                thing.conflicts.pop(name, None)
            content = shape.edited(record.data, name, thing.held[name])
            edit = Submission(record.kind, content, identifier=record.identifier, replaces=True)
            assert publishing.publish_one(edit, Origin("admin")).result != "rejected"
        elif action == "withdraw" and record:
            thing.withdrawn = bool(curation.withdraw([record], Origin("admin")))
        elif action == "shuffle":
            chance.shuffle(order)
        elif action == "add":
            add_row()
        elif action == "remove":
            order.remove(chance.choice(order))
        elif action == "import":
            import_and_check()
    import_and_check()
