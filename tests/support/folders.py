"""Folders and zips of files to import."""

import io
import tarfile
import zipfile

from catalog.formats.attachments import attachments_of
from catalog.records.models import Record, Status
from tests.support.catalog import CITY


def write(folder, files):
    """Writes texts or bytes by their paths; gives the folder."""
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder


def zip_of(files, method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(made := io.BytesIO(), "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return made.getvalue()


def laws_sheet(*cells, headers="arquivo"):
    """A row for each text, which is the row's last cells. The laws are numbered from 1."""
    urn = f"urn:lex:{CITY}:municipal:lei:2020-03-04"
    rows = (f"{urn};{n}\tCria a feira {n}.\t{each}\n" for n, each in enumerate(cells, 1))
    return f"urn\tementa\t{headers}\n" + "".join(rows)


def warned(report):
    """The row and code of each problem, but for the notice of the collection's defaults."""
    return [(p["row"], p["code"]) for p in report["problems"] if p["code"] != "defaults-remembered"]


def held(attribute="name"):
    """For each record that is not withdrawn, one attribute of each of its files."""
    records = Record.objects.exclude(status=Status.DELETED).order_by("pk")
    return [[getattr(file, attribute) for file in attachments_of(r.data)] for r in records]


def tar_of(files, *other_members):
    with tarfile.open(fileobj=(made := io.BytesIO()), mode="w:xz") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
        for member in other_members:
            archive.addfile(member)
    return made.getvalue()


def act_lines(epigrafe, ementa="Cria a feira do cacau.", preamble="", closing=""):
    preamble = preamble or "O Prefeito Municipal faz saber que sanciona a seguinte Lei:"
    articles = ["Art. 1º Fica criada a feira.", "Art. 2º Esta Lei entra em vigor hoje."]
    return [line for line in (epigrafe, ementa, preamble, *articles, closing) if line]


def act_page(*parts, **named):
    paragraphs = "".join(f"<p>{line}</p>" for line in act_lines(*parts, **named))
    return f"<html><body>{paragraphs}</body></html>"
