"""ListErrors, in the shape and the words of the LexML Kit: agencies' scripts read them."""

import datetime

import msgspec
from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import translation
from msgspec.structs import replace

from catalog.formats import xml
from catalog.formats.oai_responses import datestamp
from catalog.records.models import Record, Rejection, Status
from catalog.records.write.rejections import Kept
from oai.provider.arguments import TOKEN, ProtocolError, Request, read_bound
from oai.provider.sets import shelves_in
from oai.provider.tokens import Position, read_token, signing_key, write_token

_VERB = "ListErrors"
# Misspelt in the Kit too.
_PASSED = "Valiado com sucesso"


def list_errors(request: Request) -> str:
    arguments = request.arguments
    # A rejected row of a spreadsheet may have no identifier, and so no header.
    waiting = Rejection.objects.filter(state=Rejection.State.OPEN).exclude(identifier="")
    if "identifier" in arguments:
        return _one(arguments["identifier"], waiting)
    key, token = signing_key(), arguments.get(TOKEN)
    # A token's prefix holds the verb and the dates, so no other list takes it for its own.
    scope = " ".join([_VERB, arguments.get("from", ""), arguments.get("until", "")])
    position = (
        read_token(token, key) if token else Position(scope, arguments.get("set", ""), 0, 0, True)
    )
    if not position.prefix.startswith(f"{_VERB} "):
        raise ProtocolError("badResumptionToken", "This token is of another list.")
    size = settings.ACERVO_OAI_PAGE_SIZE
    found = list(_within(waiting, position).defer("raw").order_by("pk")[: size + 1])
    if not found:
        raise ProtocolError("noRecordsMatch", "No rejected record matches these arguments.")
    page = "".join(map(_rejected, found[:size]))
    if len(found) > size:
        return page + xml.element(TOKEN, write_token(replace(position, after=found[-2].pk), key))
    return page + (xml.element(TOKEN, "") if token else "")


def _within(waiting: QuerySet[Rejection], position: Position) -> QuerySet[Rejection]:
    _, since, until = position.prefix.split(" ")
    if start := read_bound(since):
        waiting = waiting.filter(received__gte=start)
    if end := read_bound(until, end_of_day=True):
        waiting = waiting.filter(received__lte=end)
    named = Q(submission__contains=f'"named_set":"{position.set}"')
    ours = shelves_in(position.set)
    return waiting.filter(named if ours is None else ours, pk__gt=position.after)


def _one(identifier: str, waiting: QuerySet[Rejection]) -> str:
    if rejection := waiting.filter(identifier=identifier).order_by("received", "pk").last():
        return _rejected(rejection)
    public = Record.objects.filter(identifier=identifier, renditions__isnull=False)
    if (record := public.first()) is None:
        raise ProtocolError("noRecordsMatch", "No record has this identifier.")
    state = ("Novo", _PASSED) if record.status == Status.LIVE else ("Deletado",)
    return _record(identifier, record.datestamp, *state)


def _rejected(rejection: Rejection) -> str:
    with translation.override("pt-br"):
        message = " ".join(p.message for p in rejection.problems if p.severity == "error")
    deleted = msgspec.json.decode(rejection.submission, type=Kept).delete
    state = ("Deletado",) if deleted else ("Novo", "Erro", message)
    return _record(rejection.identifier, rejection.received, *state)


def _record(identifier: str, moment: datetime.datetime, *state: str) -> str:
    parts = map(xml.element, ("Status", "Validacao", "Mensagem"), state)
    return (
        f"<record><header>{xml.element('identifier', identifier)}"
        f"<datestamp>{datestamp(moment)}</datestamp></header>"
        f"<metadata>{''.join(parts)}</metadata></record>\n"
    )
