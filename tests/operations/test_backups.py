import gzip
import json
import random
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import connection

from catalog.files.texts import extract_pending
from catalog.operations.first_run import load_demo
from catalog.operations.preparation import prepare
from catalog.records.jobs import update_derived_data
from catalog.records.models import Collection, Door, Record, Rejection
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from tests.support.catalog import counts, law, published, submit
from tests.support.nodes import Node, wait_until
from tests.support.operations import (
    assert_search_agrees,
    assert_whole,
    everything,
    harvest,
    importing,
    law_sheet,
    number_of,
    sql,
)


def rows_in(path):
    """All but the header, which says when it was made."""
    return gzip.decompress(path.read_bytes()).splitlines()[1:]


def with_suggestions_caught_up(rows, sequence):
    """A backup may catch the suggester behind a writer; a restore lets it finish."""
    at = next(n for n, row in enumerate(rows) if b'"relationships.suggestionprogress"' in row) + 1
    return [*rows[:at], b"[1,%d]" % sequence, *rows[at + 1 :]]


def rewritten(path, change):
    lines = gzip.decompress(path.read_bytes()).splitlines(keepends=True)
    path.write_bytes(gzip.compress(b"".join(change(lines))))


def refusal(*arguments):
    with pytest.raises(CommandError) as refused:
        call_command(*arguments)
    assert refused.value.returncode == 2
    return str(refused.value)


@pytest.fixture
def backup(transactional_db, tmp_path):
    prepare()
    load_demo()
    # Or the restore would read the demo's files, and refresh their records.
    extract_pending()
    editor = User.objects.create_user("bibliotecária", password="segredo", is_staff=True)
    editor.collections.set(Collection.objects.all()[:1])
    withdraw(published(law(1, "Linha\numa \\N \t 😀"), law(2))[1:], Origin(Door.ADMIN))
    submit(law(urn="urn:lex:?"), raw=bytes(range(256)))
    assert Rejection.objects.exists()
    call_command("backup", tmp_path / "backup")
    return tmp_path / "backup"


def test_a_restore_brings_back_every_row_and_the_catalog_goes_on(backup, admin_client):
    # A restore reads the files' text, which leaves revisions.
    update_derived_data()
    call_command("backup", backup)
    User.objects.filter(username="admin").update(first_name="added after the backup")
    published(law(3))
    assert "--force" in refusal("restore", backup)
    assert Record.objects.filter(label="Lei nº 3").exists()

    call_command("restore", backup, "--force")
    assert not Record.objects.filter(label="Lei nº 3").exists()
    assert admin_client.get("/admin/").status_code == 302
    assert User.objects.get(username="bibliotecária").check_password("segredo")
    assert bytes(Rejection.objects.get().raw) == bytes(range(256))
    before = everything()
    call_command("backup", again := backup.with_name("again"))
    call_command("restore", again, "--force")
    assert everything() == before
    assert set(rows_in(backup)[:-1]) <= set(rows_in(again))
    assert published(law(4)) and User.objects.create_user("another").pk


def test_a_damaged_backup_changes_nothing(backup):
    published(law(3))
    before, whole, chance = everything(), backup.read_bytes(), random.Random(1)
    damaged = [b"", b"PK\x03\x04", whole[:-1], whole[: len(whole) // 2], gzip.compress(b"{}\n")]
    # Gzip checks neither its header's time and system nor the bits that pad a stream's end.
    second = whole.index(b"\x1f\x8b\x08\0\0\0\0\0", 10)
    for at in chance.sample([*range(10, second - 9), *range(second + 10, len(whole) - 9)], 30):
        damaged.append(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :])
    for content in damaged:
        backup.write_bytes(content)
        assert "damaged" in refusal("restore", backup, "--force")
    assert everything() == before


def without_collections(lines):
    """Sound as a file, so the fault shows only once the old rows are gone."""
    return [line.replace(b'"records.collection"', b'"records.nothing"') for line in lines]


def with_a_dangling_reference(lines):
    at = next(n for n, line in enumerate(lines) if b'"records.collection"' in line) + 1
    return [*lines[:at], b"[9999" + lines[at][lines[at].index(b",") :], *lines[at + 1 :]]


def from_the_future(lines):
    header = json.loads(lines[0])
    header["migrations"].append(["records", "9999_later"])
    return [json.dumps(header, separators=",:").encode() + b"\n", *lines[1:]]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda lines: lines[:-3] + lines[-1:], "damaged"),
        (without_collections, "records.nothing"),
        (with_a_dangling_reference, "references"),
        (from_the_future, "later version"),
    ],
)
def test_a_backup_that_does_not_fit_changes_nothing(backup, change, cause):
    published(law(3))
    before = everything()
    rewritten(backup, change)
    assert cause in refusal("restore", backup, "--force")
    assert everything() == before


def test_a_backup_is_private_and_replaces_only_another_backup(backup, tmp_path):
    assert backup.stat().st_mode & 0o777 == 0o600
    call_command("backup", backup)
    (thesis := tmp_path / "thesis.tex").write_text("years of work")
    assert "not a backup" in refusal("backup", thesis)
    assert thesis.read_text() == "years of work"
    assert "not a backup" in refusal("backup", tmp_path)
    assert "No such file" in refusal("backup", tmp_path / "absent" / "backup")
    assert "No such file" in refusal("restore", tmp_path / "absent")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["backup", "thesis.tex"]


def test_a_backup_is_of_one_moment_though_a_writer_commits_between_its_tables(backup):
    def write(number):
        published(law(number))
        connection.close()

    numbers = iter(range(100, 1000))

    def between_tables(execute, statement, *rest):
        if 'FROM "records_' in statement:
            with ThreadPoolExecutor() as other:
                other.submit(write, next(numbers)).result()
        return execute(statement, *rest)

    before = rows_in(backup)
    with connection.execute_wrapper(between_tables):
        call_command("backup", backup)
    assert next(numbers) > 105
    assert rows_in(backup) == before


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_site_grows_from_sqlite_to_postgresql_while_in_use(node, node_on, postgres, tmp_path):
    node.serve("--demo")
    sheet, file = law_sheet(tmp_path / "laws.tsv", range(1, 3001)), tmp_path / "backup"
    demo = number_of(node)
    for table in ("files_filetext", "files_thumbnail"):
        wait_until(lambda t=table: 0 < number_of(node, t, "state = 'done'") == number_of(node, t))
    wait_until(lambda: number_of(node, "relationships_suggestionprogress", f"sequence >= {demo}"))
    writer = node.start(*importing(sheet), stderr=subprocess.DEVNULL)
    wait_until(lambda: number_of(node) > demo)
    node.run("backup", file)
    writer.wait()

    grown = node_on(postgres.create())
    grown.run("restore", file)
    assert_whole(grown)
    grown.run("backup", tmp_path / "again")
    last = number_of(grown, "records_revision")
    assert rows_in(tmp_path / "again") == with_suggestions_caught_up(rows_in(file), last)
    copy = harvest(grown.serve())[1]
    assert len(copy) > demo and copy.items() <= harvest(node)[1].items()
    assert grown.password is None
    assert "rejected" not in counts(grown.report(*importing(sheet)))
    assert number_of(grown) == number_of(node)
    assert_search_agrees(grown)


@pytest.mark.any_database
def test_a_ruined_sqlite_file_is_set_aside_and_an_older_backup_is_upgraded(node, tmp_path):
    node.run(*importing(law_sheet(tmp_path / "laws.tsv", range(1, 4))))
    node.run("backup", file := tmp_path / "backup")

    def before_the_operations_app(lines):
        header = json.loads(lines[0])
        header["migrations"] = [each for each in header["migrations"] if each[0] != "operations"]
        return [json.dumps(header, separators=",:").encode() + b"\n", *lines[1:]]

    rewritten(file, before_the_operations_app)
    ruined = Node(tmp_path / "ruined")
    ruined.home.mkdir()
    (ruined.home / "catalog.sqlite3").write_bytes(b"ruin" * 5000)
    assert "--force" in ruined.run("restore", file, status=2).stderr
    ruined.run("restore", file, "--force")
    assert [each.read_bytes()[:4] for each in ruined.home.glob("*.damaged-*[0-9]")] == [b"ruin"]
    assert (number_of(ruined), number_of(ruined, "operations_jobrun")) == (3, 0)


@pytest.mark.soak
def test_a_running_site_is_taken_back_to_a_backup_of_an_older_schema(node, tmp_path):
    node.run(*importing(law_sheet(tmp_path / "laws.tsv", range(1, 4), "antiga")))
    node.run("backup", file := tmp_path / "backup")
    node.run(*importing(law_sheet(tmp_path / "laws.tsv", range(1, 9), "nova")))
    sql(node, "DELETE FROM django_migrations WHERE app = 'operations'")
    sql(node, "CREATE TABLE not_ours (id integer)")
    node.run("restore", file, "--force")
    assert number_of(node, "not_ours") == 0
    assert_search_agrees(node.serve())
    node.run(*importing(tmp_path / "laws.tsv"))
    node.run("restore", file, "--force")
    assert_search_agrees(node)
    found = [node.get("/api/v1/search", q=word).json()["count"] for word in ("antiga", "nova")]
    assert found == [3, 0]
