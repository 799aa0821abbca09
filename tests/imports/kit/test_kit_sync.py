"""Against real Kit tables on SQLite, PostgreSQL and MariaDB."""

import os
import secrets
import sqlite3
from contextlib import closing
from urllib.parse import urlsplit

import psycopg
import pymysql
import pytest
from django.core.management import call_command
from django.utils import timezone

from catalog.db.locks import exclusive
from catalog.formats.lexml.writer import write_record
from catalog.imports.kit import tables
from catalog.imports.kit.connections import connect, driver, read_address
from catalog.imports.kit.models import KitDatabase
from catalog.records import jobs
from catalog.records.models import Record, Rejection
from tests.support.catalog import CITY, codes, counts, law, make_publisher, submit
from tests.support.providers import live

MARIADB = os.environ.get("TEST_MARIADB_URL", "mysql://root@127.0.0.1")
DECREE = f"urn:lex:{CITY}:municipal:decreto:2020-03-04;9"
SCHEMA = (
    "CREATE TABLE conjunto_item (id_conjunto_item varchar(25) PRIMARY KEY, "
    "de_conjunto_item varchar(255) NOT NULL)",
    "CREATE TABLE registro_item (id_registro_item varchar(255) PRIMARY KEY, "
    "ts_registro_gmt timestamp NOT NULL DEFAULT '2010-01-01 00:00:00', cd_status char(1) NOT NULL, "
    "cd_validacao char(1) NOT NULL, tx_metadado_xml text, id_conjunto_item varchar(25))",
    "CREATE TABLE registro_item_erro (id_registro_item varchar(255), id_tipo_erro int)",
)
every_engine = pytest.mark.parametrize("kit", ["sqlite", "postgresql", "mariadb"], indirect=True)


def name(number):
    return f"oai:camara.example.org:leis/{number}"


class Kit:
    def __init__(self, url, connection, mark="%s"):
        self.url, self.connection, self.mark = url, connection, mark
        for statement in SCHEMA:
            self.sql(statement)

    def sql(self, statement, *values):
        with closing(self.connection.cursor()) as cursor:
            cursor.execute(statement.replace("?", self.mark), values)
            return list(cursor.fetchall()) if cursor.description else None

    def add(self, number, xml=..., status="N", checked="I", spec=None):
        self.sql(
            "INSERT INTO registro_item (id_registro_item, cd_status, cd_validacao, "
            "tx_metadado_xml, id_conjunto_item) VALUES (?, ?, ?, ?, ?)",
            name(number), status, checked, write_record(law(number)) if xml is ... else xml, spec,
        )  # fmt: skip

    def set(self, number, column, value):
        statement = f"UPDATE registro_item SET {column} = ? WHERE id_registro_item = ?"
        self.sql(statement, value, name(number))


@pytest.fixture
def kit(request, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "BATCH", 3)
    monkeypatch.setattr(jobs, "updaters", [])
    engine = getattr(request, "param", "sqlite")
    if engine == "sqlite":
        with closing(sqlite3.connect(tmp_path / "kit é.db", isolation_level=None)) as connection:
            yield Kit(f"sqlite:///{tmp_path}/kit é.db", connection, "?")
    elif engine == "postgresql":
        url = request.getfixturevalue("postgres").create()
        with psycopg.connect(url, autocommit=True) as connection:
            yield Kit(url, connection)
    else:
        parts, database = urlsplit(MARIADB), f"test_kit_{secrets.token_hex(6)}"
        try:
            connection = pymysql.connect(
                host=parts.hostname, port=parts.port or 3306, user=parts.username,
                password=parts.password or "", autocommit=True,
            )  # fmt: skip
        except pymysql.OperationalError:
            pytest.skip("no MariaDB server; set TEST_MARIADB_URL")
        with connection:
            # The character set of the MySQL servers that Kits were installed on.
            connection.query(f"CREATE DATABASE {database} CHARACTER SET latin1")
            connection.select_db(database)
            try:
                yield Kit(parts._replace(path=database).geturl(), connection)
            finally:
                connection.query(f"DROP DATABASE {database}")


@pytest.fixture
def sync(acervo, kit):
    return lambda *options: acervo("kit-sync", kit.url, *options)


@every_engine
def test_it_follows_the_table_and_never_writes(kit, sync, council, client):
    kit.sql("INSERT INTO conjunto_item VALUES ('leis', 'Leis ordinárias')")
    for number in range(1, 6):
        kit.add(number, spec="leis")
    declared = '<?xml version="1.0" encoding="ISO-8859-1"?>' + write_record(law(6, "Licitação."))
    kit.add(6, declared, status="I")
    kit.add(7, None, status="d", spec="leis")
    kit.add(8, "<LexML>")
    kit.add(9, write_record(law(urn=DECREE)), checked="O")
    kit.add(10, None)
    kit.add("a b", write_record(law(11)))
    before = kit.sql("SELECT * FROM registro_item ORDER BY 1")
    report = sync()
    assert (report["status"], counts(report)) == (1, {"created": 6, "deleted": 1, "rejected": 4})
    errors = [each["kit_error"] for each in report["problems"] if each["severity"] == "error"]
    assert sorted(errors) == [1, 2, 2, 6]
    assert set(live()) == {name(n) for n in range(1, 7)}
    assert "Licitação." in Record.objects.get(identifier=name(6)).content
    headers = client.get("/oai/oai2.do?verb=ListIdentifiers&metadataPrefix=oai_lexml&set=leis").text
    assert headers.count("<identifier>") == 6 and f'"deleted"><identifier>{name(7)}<' in headers
    assert "<setName>Leis ordinárias</setName>" in client.get("/oai?verb=ListSets").text
    assert counts(sync()) == {"unchanged": 7, "rejected": 4}
    assert Rejection.objects.count() == 4
    assert kit.sql("SELECT * FROM registro_item ORDER BY 1") == before

    # No timestamp is touched.
    kit.set(1, "tx_metadado_xml", write_record(law(1, "Outra.")))
    kit.set(2, "cd_status", "D")
    kit.set(3, "id_conjunto_item", None)
    kit.set(8, "tx_metadado_xml", write_record(law(8)))
    kit.sql("DELETE FROM registro_item WHERE id_registro_item IN (?, ?)", name(4), name(10))
    expected = {"created": 1, "updated": 2, "unchanged": 3, "deleted": 2, "rejected": 2}
    assert counts(sync()) == expected
    assert set(live()) == {name(n) for n in (1, 3, 5, 6, 8)}
    assert Rejection.objects.filter(state="open").count() == 2

    address = read_address(kit.url)
    with closing(connect(address)) as ours, pytest.raises(driver(address).Error, match=r"(?i)read"):
        ours.cursor().execute("DELETE FROM registro_item")


@every_engine
def test_a_program_may_write_meanwhile(kit, sync, monkeypatch):
    for number in range(1, 8):
        kit.add(number)
    pages = tables.Tables.pages

    def interleaved(self):
        for number, page in enumerate(pages(self)):
            kit.sql("DELETE FROM registro_item WHERE id_registro_item = ?", name(1))
            kit.add(10 + number)
            yield page

    with monkeypatch.context() as patch:
        patch.setattr(tables.Tables, "pages", interleaved)
        assert counts(sync()) == {"created": 7}
    assert counts(sync()) == {"created": 3, "unchanged": 6, "deleted": 1}


@every_engine
def test_a_database_that_is_no_kit(kit, sync):
    kit.sql("DROP TABLE registro_item")
    report = sync()
    assert (report["status"], codes(report)) == (2, ["kit-unreadable"])
    assert not KitDatabase.objects.exists()


@pytest.mark.parametrize("kit", ["mariadb"], indirect=True)
def test_upper_case_tables_and_a_wrong_password(kit, sync, acervo):
    kit.add(1)
    kit.sql("RENAME TABLE registro_item TO REGISTRO_ITEM")
    assert counts(acervo("kit-sync", f"jdbc:{kit.url}?useUnicode=true")) == {"created": 1}
    parts = urlsplit(kit.url)
    wrong = parts._replace(netloc=f"no_one:s3cret@{parts.netloc.rpartition('@')[2]}").geturl()
    report = acervo("kit-sync", wrong)
    assert codes(report) == ["kit-unreadable"] and "s3cret" not in str(report)


@pytest.mark.parametrize("kit", ["postgresql"], indirect=True)
def test_large_objects(kit, sync):
    kit.add(1)
    kit.sql(
        "ALTER TABLE registro_item ALTER tx_metadado_xml TYPE oid "
        "USING lo_from_bytea(0, convert_to(tx_metadado_xml, 'LATIN1'))"
    )
    assert (counts(sync()), live()) == ({"created": 1}, {name(1): "Lei nº 1"})


@pytest.mark.parametrize(
    "url", ["", "oracle://u:s3cret@db/x", "mysql://u:s3cret/@db/x", "mysql://db"]
)
def test_a_bad_address(acervo, url):
    report = acervo("kit-sync", url)
    assert codes(report) == ["kit-address"] and "s3cret" not in str(report)


def test_a_missing_file_is_not_created(acervo, tmp_path):
    assert codes(acervo("kit-sync", f"sqlite:///{tmp_path}/none.db")) == ["kit-unreadable"]
    assert not (tmp_path / "none.db").exists()


def test_legacy_bytes_and_set_names(kit, sync, client, assert_xml):
    kit.add(1, write_record(law(1)).encode("cp1252"), spec="Leis Orgânicas")
    assert "set-renamed" in codes(sync(), "warning")
    assert live(named_set="leis_organicas") == {name(1): "Lei nº 1"}
    assert_xml(client.get("/oai?verb=ListSets").content)


def test_with_no_profile_the_kits_own_refusals_stand(kit, sync):
    kit.add(1)
    kit.add(2, checked="E")
    kit.sql("INSERT INTO registro_item_erro VALUES (?, 6)", name(2))
    report = sync()
    assert codes(report) == ["kit-refused"] and "kit-trusted" in codes(report, "warning")
    make_publisher(7, "Câmara")
    assert counts(sync()) == {"created": 1, "unchanged": 1}


def test_a_bad_edit_leaves_the_published_version(kit, sync):
    kit.add(1)
    sync()
    kit.set(1, "tx_metadado_xml", "<LexML")
    assert (counts(sync()), len(live())) == ({"rejected": 1}, 1)
    kit.set(1, "tx_metadado_xml", write_record(law(1)))
    assert counts(sync()) == {"unchanged": 1}
    assert not Rejection.objects.filter(state="open").exists()


def test_a_table_in_mid_reload_withdraws_nothing(kit, sync, admin_client):
    for number in range(1, 14):
        kit.add(number)
    sync()
    kit.sql("DELETE FROM registro_item WHERE id_registro_item <> ?", name(1))
    assert "deletions-held" in codes(sync(), "warning") and len(live()) == 13
    assert "Kit databases in trouble" in admin_client.get("/admin/").text
    assert "12 rows" in admin_client.get("/admin/kit/kitdatabase/").text
    assert counts(sync("--confirm-deletions")) == {"unchanged": 1, "deleted": 12}


def test_on_a_schedule(kit, sync):
    job = next(job for job in jobs.scheduled if job.name == "kit-sync")
    sync("--every", 5)
    kit.add(1)
    job.run()
    assert live() == {}
    KitDatabase.objects.update(due=timezone.now())
    job.run()
    assert len(live()) == 1 and KitDatabase.objects.get().due > timezone.now()
    sync("--every", 0)
    assert KitDatabase.objects.values_list("due", "url").get() == (None, "")


def test_two_runs_cannot_overlap(kit, sync):
    with exclusive(f"kit {read_address(kit.url)}"):
        assert codes(sync()) == ["kit-running"]


def test_records_are_read_only_until_released(kit, sync, council):
    kit.add(1)
    sync()
    assert submit(law(1, "Aqui."), identifier=name(1))[0].result == "rejected"
    sync("--release")
    assert submit(law(1, "Aqui."), identifier=name(1))[0].result == "updated"
    assert codes(sync()) == ["collection-curated"]


def test_export_in_the_kits_layout(kit, sync, tmp_path):
    kit.add(1)
    sync()
    folder = tmp_path / "out"
    call_command("export", "--collection", "kit", "--format", "oai_lexml", "-o", f"{folder}/")
    [file] = folder.iterdir()
    assert file.name == "oai%3Acamara.example.org%3Aleis%2F1.xml"
    assert write_record(law(1)) in file.read_text()
