from django.apps import AppConfig


class SearchConfig(AppConfig):
    name = "catalog.search"

    def ready(self) -> None:
        from catalog.records import hooks
        from catalog.search.results import find_for_admin
        from catalog.search.sync import catch_up, check_files

        hooks.followers.append(catch_up)
        hooks.jobs.append(hooks.Job("index", 0.5, catch_up, each_node=True))
        hooks.jobs.append(hooks.Job("index files", 24 * 60 * 60, check_files, each_node=True))
        hooks.finders.append(find_for_admin)
