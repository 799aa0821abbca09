from django_tasks import task

from catalog.imports.report import Report
from oai.harvester.running import harvest
from oai.models import Source


@task()
def harvest_now(source_id: int, full: bool = False, confirmed: int = 0) -> None:
    if source := Source.objects.filter(pk=source_id).first():
        with Report() as report:
            harvest(source, report, full=full, confirmed=confirmed)
