from django.apps import AppConfig


class ResolverConfig(AppConfig):
    name = "resolver"

    def ready(self) -> None:
        from catalog.records import hooks
        from resolver.resolution.lookup import records_named

        hooks.namers.append(records_named)
