import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.api.models import Token
from catalog.api.routes import RESOURCES
from catalog.formats.lexml.record import Relationship
from tests.support.catalog import law, make_publisher, published
from tests.support.rest import Caller, administrator

COMIC = {
    "title": "Tex",
    "publisher": "Globo",
    "date": "1990",
    "language": "pt",
    "writer": "Bonelli",
}
PAGES = [
    *(f"/api/v1/{name}/" for name in RESOURCES),
    *(f"/api/v1/{n}/?changed_since=2001-01-01" for n, v in RESOURCES.items() if v.tombstone_class),
]


def grow(admin, numbers):
    """A collection for each record, so that a look-up for each would show."""
    for n in numbers:
        make_publisher(n, f"Câmara {n}")
        link = Relationship(law(n + 100).urn, "altera")
        published(law(n, publisher=n, relationships=(link,)))
        admin.post(
            "collectors/", {"name": f"C{n}", "contacts": [{"type": "address", "value": "a"}]}
        )
        admin.post("comics/", COMIC | {"collector": f"C{n}"})
        admin.post(
            "theses/", {"title": "Marés", "author": "Guará, N.", "institution": f"Escola {n}"}
        )
        Token(user=administrator().user).issue()


@pytest.mark.parametrize("who", ["public", "administrator"])
def test_the_queries_of_a_list_do_not_depend_on_its_rows(db, admin_client, who):
    admin = administrator()
    client = (admin if who == "administrator" else Caller()).client

    def measure(client, path):
        with CaptureQueriesContext(connection) as made:
            response = client.get(path)
        assert response.status_code == 200
        return len(made), len(response.content)

    def measure_all():
        tokens = {"tokens": measure(admin_client, "/admin/api/token/")}
        return tokens | {path: measure(client, path) for path in PAGES}

    grow(admin, [1])
    few = measure_all()
    grow(admin, range(2, 6))
    many = measure_all()
    assert all(many[path][1] > few[path][1] for path in few)
    assert {path: many[path][0] for path in few} == {path: few[path][0] for path in few}
