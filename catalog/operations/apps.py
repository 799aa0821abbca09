from django.apps import AppConfig
from django.core import checks


class OperationsConfig(AppConfig):
    name = "catalog.operations"

    def ready(self) -> None:
        from catalog.db import analyze
        from catalog.operations.deployment import check_deployment
        from catalog.operations.housekeeping import tidy
        from catalog.records import jobs

        jobs.scheduled.append(jobs.Job("statistics", 300, analyze.refresh))
        jobs.scheduled.append(jobs.Job("housekeeping", 24 * 3600, tidy))
        checks.register(check_deployment, checks.Tags.security, deploy=True)
