import datetime

from django.utils import timezone

from catalog.operations import heartbeat
from catalog.records.jobs import update_derived_data
from catalog.records.models import Revision
from tests.support.catalog import law, published


def test_it_reports_the_worker_and_the_index_lag(client, db, settings, tmp_path):
    def report():
        answer = client.get("/healthz")
        assert answer.status_code == 200
        return tuple(answer.json()[name] for name in ("status", "database", "worker", "index_lag"))

    settings.ACERVO_HOME = tmp_path
    assert report() == ("degraded", "ok", "stopped", 0)
    heartbeat.beat()
    published(law(1), law(2))
    assert report() == ("ok", "ok", "ok", 2)
    Revision.objects.update(at=timezone.now() - datetime.timedelta(minutes=2))
    assert report() == ("degraded", "ok", "ok", 2)
    update_derived_data()
    assert report() == ("ok", "ok", "ok", 0)
