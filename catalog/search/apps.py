from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "catalog.search"

    def ready(self) -> None:
        from catalog.records import jobs, lookups
        from catalog.search.results import find_for_admin
        from catalog.search.sync import catch_up, check_files

        jobs.updaters.append(catch_up)
        jobs.scheduled.append(jobs.Job("index", 0.5, catch_up, each_node=True))
        jobs.scheduled.append(jobs.Job("index files", 24 * 60 * 60, check_files, each_node=True))
        lookups.by_words.append(find_for_admin)
