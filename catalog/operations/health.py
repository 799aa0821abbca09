from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse

from catalog.records.clock import read_clock


def health(request: HttpRequest) -> JsonResponse:
    try:
        read_clock()
    except DatabaseError:
        return JsonResponse({"status": "failing", "database": "unreachable"}, status=503)
    return JsonResponse({"status": "ok", "database": "ok"})
