"""Stores the demo catalog as this commit would, for later commits to open.

    python -m tests.operations.store_catalog VERSION

writes `earlier/VERSION.sql`. Run it at each release and keep the older files: `test_upgrades`
opens every one. The dump holds no usable password, session or key.
"""

import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.support.nodes import Node

EARLIER = Path(__file__).with_name("earlier")
FILL = """
from django.contrib.auth.models import User
from catalog.records.write import curation
from catalog.records.kinds import all_kinds
from catalog.records.models import Collection, Record, Site
from catalog.records.write.publishing import publish
from catalog.records.submissions import Origin, Submission
from tests.support.catalog import law, published
Site.objects.update(repository_identifier="earlier.example.org", signing_key="")
for kind in all_kinds():
    publish(list(kind.demo())[:3], Origin("system", note="demo", extend_profile=True))
editor = User.objects.create_user("editor", is_staff=True)
User.objects.update(password="!")
editor.collections.set(Collection.objects.all())
published(law(1), law(2))
[edited] = published(law(1, "Texto emendado."))
curation.withdraw([Record.objects.get(label="Lei nº 2")], Origin("admin", editor))
publish([Submission("law", law(urn="?"), collection=edited.collection)], Origin("file"))
"""


def store(path):
    with tempfile.TemporaryDirectory() as folder:
        node = Node(Path(folder, "home"))
        node.python(FILL)
        with closing(sqlite3.connect(node.home / "catalog.sqlite3")) as connection:
            path.parent.mkdir(exist_ok=True)
            path.write_text("\n".join(connection.iterdump()) + "\n", encoding="utf-8")


if __name__ == "__main__":
    [version] = sys.argv[1:]
    store(EARLIER / f"{version}.sql")
