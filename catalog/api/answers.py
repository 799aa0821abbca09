"""Every error is JSON and has a `detail`."""

from typing import Any

from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, views
from rest_framework.response import Response

from catalog.rest.errors import Refused, problems_of


def handle_exception(failure: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(failure, exceptions.ValidationError):
        failure = Refused(*problems_of(failure.detail))
    elif isinstance(failure, Http404):
        failure = exceptions.NotFound()
    return views.exception_handler(failure, context)


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"detail": _("There is no such route. See /api/docs.")}, status=404)
