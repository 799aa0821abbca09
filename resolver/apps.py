from django.apps import AppConfig


class ResolverConfig(AppConfig):
    name = "resolver"

    def ready(self) -> None:
        from catalog.records import lookups
        from resolver.resolution.lookup import records_named

        lookups.by_name.append(records_named)
