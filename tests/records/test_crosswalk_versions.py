"""A kind's XML changes only with its `crosswalk_version`, or stored records would keep the old."""

import hashlib
import json
from collections import defaultdict
from pathlib import Path

import msgspec
import pytest
from msgspec import inspect

from catalog.records.kinds import Envelope, all_kinds, kind_named
from catalog.records.models import Door
from catalog.records.submissions import Origin
from tests.support.crosswalk_samples import SAMPLES

DIGESTS = Path(__file__).with_name("crosswalk_digests.json")


def samples_of(kind):
    """Give the samples the attributes that the kind's table of fields adds to its Struct."""
    return [kind.content_type(**msgspec.structs.asdict(each)) for each in SAMPLES[kind.name]]


def structs_in(value):
    if isinstance(value, msgspec.Struct):
        yield value
        value = msgspec.structs.astuple(value)
    if isinstance(value, tuple | list):
        for each in value:
            yield from structs_in(each)


def invented(shape, name):
    """Make up a value of a type that msgspec describes."""
    match shape:
        case inspect.StrType():
            return f"Sample {name}"
        case inspect.BoolType():
            return True
        case inspect.IntType() | inspect.FloatType():
            return 7
        case inspect.LiteralType():
            return shape.values[-1]
        case inspect.UnionType():
            return invented(next(t for t in shape.types if t != inspect.NoneType()), name)
        case inspect.VarTupleType() | inspect.ListType():
            return (invented(shape.item_type, name),)
        case inspect.StructType() | inspect.NamedTupleType():
            return shape.cls(**{f.name: invented(f.type, f.name) for f in shape.fields})
    pytest.fail(f"Give “{name}” a value in tests/support/crosswalk_samples.py.")


def with_every_field(samples):
    """Fill the fields that no sample sets, so that a new one is seen if it reaches the XML."""
    shapes = {kind: inspect.type_info(kind) for kind in set(map(type, structs_in(samples)))}
    used = {
        (type(struct), field.name)
        for struct in structs_in(samples)
        for field in shapes[type(struct)].fields
        if getattr(struct, field.name) not in (field.default, msgspec.UNSET, (), [])
    }

    def filled(value):
        if type(value) in (tuple, list):
            return type(value)(map(filled, value))
        if not isinstance(value, msgspec.Struct):
            return value
        values = {
            field.name: filled(getattr(value, field.name))
            if (type(value), field.name) in used
            else invented(field.type, field.name)
            for field in shapes[type(value)].fields
        }
        return type(value)(**values)

    return filled(samples)


@pytest.fixture
def digests_of(council):
    """Gives a digest for each format of a kind, over the XML of all its samples."""

    def digests_of(kind, samples):
        cataloguer, documents = kind.cataloguer(Origin(Door.SYSTEM)), defaultdict(list)
        for serial, content in enumerate([*samples, *with_every_field(samples)], 1):
            envelope = Envelope(f"oai:example.org:{serial}", serial, council.collection)
            for prefix, document in cataloguer.render(content, envelope).items():
                documents[prefix].append(document)
        return {
            prefix: hashlib.sha256("\n".join(each).encode()).hexdigest()[:16]
            for prefix, each in sorted(documents.items())
        }

    return digests_of


def check(kind, digests):
    version, known = kind.crosswalk_version, json.loads(DIGESTS.read_text())
    expected = known.get(f"{kind.name} {version}")
    if expected is None:
        pytest.fail(f'Add this line to {DIGESTS}:\n"{kind.name} {version}": {json.dumps(digests)}')
    if changed := sorted({prefix for prefix, _ in digests.items() ^ expected.items()}):
        pytest.fail(
            f"The XML of “{kind.name}” changed in {', '.join(changed)}, and stored records would "
            f"keep the old. Raise its crosswalk_version to {version + 1}, and add this line to "
            f'{DIGESTS}:\n"{kind.name} {version + 1}": {json.dumps(digests)}\n'
            f"If you changed only the samples, put these digests on the line of version {version}."
        )


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.name)
def test_the_xml_is_that_of_its_version(digests_of, kind):
    assert kind.name in SAMPLES, "Add the kind to tests/support/crosswalk_samples.py."
    digests = digests_of(kind, samples_of(kind))
    assert digests.keys() == {form.prefix for form in kind.formats}, "A format has no sample."
    check(kind, digests)


def alter(monkeypatch, kind, prefix, change):
    cataloguer = type(kind.cataloguer(Origin(Door.SYSTEM)))
    usual = cataloguer.render

    def render(self, content, envelope):
        documents = usual(self, content, envelope)
        return documents | {prefix: change(documents[prefix], content)}

    monkeypatch.setattr(cataloguer, "render", render)


def test_a_changed_format_is_named(digests_of, monkeypatch):
    kind = kind_named("comic")
    alter(monkeypatch, kind, "marc21", lambda xml, _: xml.replace('tag="245"', 'tag="246"'))
    with pytest.raises(pytest.fail.Exception, match=r"changed in marc21, .* Raise its crosswalk"):
        check(kind, digests_of(kind, samples_of(kind)))


def test_a_new_field_counts_only_once_it_reaches_the_xml(digests_of, monkeypatch):
    kind = kind_named("comic")

    class Stapled(kind.content_type, frozen=True):
        staples: str = ""

    samples = [Stapled(**msgspec.structs.asdict(each)) for each in samples_of(kind)]
    check(kind, digests_of(kind, samples))
    alter(monkeypatch, kind, "oai_dc", lambda xml, content: xml + content.staples)
    with pytest.raises(pytest.fail.Exception, match="changed in oai_dc,"):
        check(kind, digests_of(kind, samples))
