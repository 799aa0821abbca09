"""A catalog with a row for every page, for the tests that walk the whole site."""

from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.core.files.base import ContentFile

from catalog.formats import xml
from catalog.imports.models import Upload
from catalog.laws.amending.models import SuggestedChange
from catalog.operations.first_run import load_demo
from catalog.operations.preparation import prepare
from catalog.records.jobs import update_derived_data
from catalog.records.kinds import all_kinds, kind_reading
from catalog.records.models import Collection, Door, Record, Revision
from catalog.records.submissions import Origin, Submission
from catalog.records.write.publishing import publish_one
from tests.support.catalog import law
from tests.support.routes import all_addresses, row_of_each_admin

PRIVATE = "sigiloso"
DUBLIN_CORE = b"""
<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:d="http://purl.org/dc/elements/1.1/">
  <d:title>Mapa da feira</d:title><d:creator>Prefeitura</d:creator><d:subject>Feiras</d:subject>
  <d:identifier>https://mapas.example.org/1</d:identifier><d:description>Planta.</d:description>
</dc>"""


@pytest.fixture
def world(db, settings, tmp_path):
    """The demo, all of it one owner's, with PRIVATE wherever the public may not look."""
    settings.ACERVO_HOME = tmp_path
    settings.ACERVO_API_RATE = settings.ACERVO_API_TOKEN_RATE = 10**9
    prepare()
    load_demo()
    # The kind that takes plain Dublin Core has no demo.
    node = xml.parse(DUBLIN_CORE)
    harvested = kind_reading(node).files.read_element(node, {})
    harvested.collection = Collection.objects.create(slug="various", name="Various")
    publish_one(harvested, Origin(Door.FILE))
    owner = User.objects.create_user(f"{PRIVATE}-owner", is_staff=True)
    owner.collections.set(Collection.objects.all())
    live = Record.objects.filter(status="live").order_by("pk")
    records = [live.filter(kind=kind.name)[0] for kind in all_kinds()]
    collection = records[0].collection
    invalid = Submission("law", law(urn=PRIVATE), collection=collection, file=PRIVATE)
    assert publish_one(invalid, Origin(Door.FILE, owner)).result == "rejected"
    Revision.objects.update(note=PRIVATE)
    upload = Upload.objects.create(name=PRIVATE, collection=collection, user=owner, kind="law")
    upload.keep(ContentFile(f"urn,ementa\n{law().urn},{PRIVATE}\n".encode()))
    update_derived_data()
    amending = live.filter(kind="law").last()
    SuggestedChange.objects.create(
        source_id=amending.pk,
        law_id=records[0].pk,
        key="1",
        position=0,
        content='{"action": "repeal", "provision": "art1"}',
    )
    rows = row_of_each_admin(records, collection, owner, PRIVATE)
    return SimpleNamespace(
        owner=owner,
        records=records,
        rows=rows,
        addresses=all_addresses(records, rows),
        private=PRIVATE.encode(),
    )
