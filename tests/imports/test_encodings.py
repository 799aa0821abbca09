"""Whatever the format, a guess at the encoding is never silent."""

import pytest

from catalog.records.models import Record

DEFAULTS = ["--default=publisher=Abril", "--default=date=1986", "--default=language=pt"]
FILES = {
    "sheet": "Título;Número\nMônica;1\n",
    "json": '[{"title": "Mônica", "number": 1}]',
    "xml": "<ComicInfo><Series>Mônica</Series><Number>1</Number></ComicInfo>",
    "mrk": "=LDR  00000nam a2200000 a 4500\n=245  00$aMônica\n",
    "bibtex": "@phdthesis{a,\n title = {Mônica},\n author = {Guará, N.},\n school = {Escola}}\n",
}


def codes_from(acervo, path, *arguments, status=0):
    report = acervo("import", path, "--collection=x", *arguments)
    assert report["status"] == status
    return [problem["code"] for problem in report["problems"]]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-16"])
@pytest.mark.parametrize("form", FILES)
def test_a_legacy_file_is_read_with_one_warning(acervo, tmp_path, form, encoding):
    (path := tmp_path / "file").write_text(FILES[form], encoding)
    codes = codes_from(acervo, path, *([] if form == "bibtex" else ["--kind=comic", *DEFAULTS]))
    assert Record.objects.get().label.startswith("Mônica")
    assert codes.count("encoding-guessed") == (encoding == "cp1252")


def test_a_declared_encoding_is_no_guess(acervo, tmp_path):
    declared = '<?xml version="1.0" encoding="ISO-8859-1"?>' + FILES["xml"]
    (path := tmp_path / "file").write_text(declared, "latin-1")
    assert codes_from(acervo, path, *DEFAULTS) == []
    assert Record.objects.get().label == "Mônica #1"


@pytest.mark.parametrize("lead", ["// exported", "# exported", "```json"])
def test_json_after_a_comment_is_not_taken_for_a_sheet(acervo, tmp_path, lead):
    (path := tmp_path / "file").write_text(f"{lead}\n{FILES['json']}", "utf-8")
    assert codes_from(acervo, path, *DEFAULTS, status=2) == ["json-malformed"]
