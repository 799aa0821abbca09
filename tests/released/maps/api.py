import msgspec
from catalog.records.rest import RecordFilter, RecordSerializer, RecordViewSet
from catalog.records.rest.fields import Text
from catalog.records.rest.filters import TextFilter

from maps.kind import NAMES, MapRecord


class MapSerializer(RecordSerializer):
    title = Text()
    region = Text()
    scale = Text()
    code = Text()

    def show(self, record):
        return msgspec.structs.asdict(record.data)

    def content_from(self, edit):
        return MapRecord(*map(edit.value, NAMES))


class MapFilter(RecordFilter):
    region = TextFilter("The whole name.", lookup="iexact")


class MapViewSet(RecordViewSet):
    kind = "map"
    serializer_class = MapSerializer
    filterset_class = MapFilter
