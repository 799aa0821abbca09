from django.apps import AppConfig
from django.conf import settings


class MapsConfig(AppConfig):
    name = "maps"

    def ready(self):
        from catalog.records import hooks
        from catalog.records.kinds import register
        from maps.kind import MapKind, ShelvedComicKind
        from maps.models import Map

        def with_code(text):
            return list(Map.objects.filter(code=text).values_list("pk", flat=True))

        def on_scale(text, kind, collections):
            return list(Map.objects.filter(scale=text).values_list("pk", flat=True))

        register(MapKind())
        register(ShelvedComicKind())
        hooks.followers.append((settings.ACERVO_HOME / "followed").touch)
        hooks.jobs.append(hooks.Job("survey", 60, (settings.ACERVO_HOME / "surveyed").touch))
        hooks.namers.append(with_code)
        hooks.finders.append(on_scale)
        hooks.attention.append(
            hooks.Attention(
                "Maps to fold", lambda user: Map.objects.count(), "admin:maps_map_changelist"
            )
        )
