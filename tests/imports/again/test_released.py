"""Sheets that version 0.1.0 imported, and read in its own way, are imported again."""

import gzip
from pathlib import Path

from tests.support.catalog import counts
from tests.support.operations import number_of, sql

RELEASED = Path(__file__).with_name("released")


def test_no_duplicate_appears_and_no_edit_is_lost(node, tmp_path):
    backup = tmp_path / "backup"
    backup.write_bytes(gzip.compress((RELEASED / "catalog.jsonl").read_bytes()))
    node.run("restore", backup, "--force")

    def again(name, *options):
        # Under another name, which must not matter.
        (path := tmp_path / f"new-{name}.csv").write_bytes((RELEASED / f"{name}.csv").read_bytes())
        return counts(node.report("import", path, "--extend-profile", "--keep-withdrawn", *options))

    assert again("bills", "--collection", "bills") == {"updated": 2}
    assert again("laws", "--collection", "laws") == {"updated": 1, "unchanged": 4}
    assert again("comics", "--collection", "comics") == {"created": 2, "updated": 1, "unchanged": 2}
    assert again("theses") == {"updated": 1}
    laws = "SELECT type, date, number, summary, status FROM laws_law JOIN records_record "
    assert sql(node, laws + "ON id = record_ptr_id ORDER BY id") == [
        ("projeto.lei;pl", "2019-03-05", "71", "Dispõe sobre ciclovias.", "live"),
        ("projeto.resolucao;prc", "2019-03-06", "4", "Cria a comissão do litoral.", "live"),
        ("lei", "2020-01-02", "1", "Cria a escola rural.", "live"),
        ("lei", "2020-01-03", "2", "Cria o parque.", "deleted"),
        ("lei", "2020-01-04", "3", "Cria o museu.", "live"),
        ("lei", "2020-01-05", "3-a", "Cria o anexo do museu.", "live"),
        ("lei", "2020-02-28", "5", "Cria o porto.", "live"),
    ]
    labels = sql(node, "SELECT label FROM records_record WHERE kind = 'comic' ORDER BY label")
    assert [row[0] for row in labels] == [
        "Garça #1",
        "Garça #2",
        "Garça #3",
        "Tatu #1",
        "Zebra #7/8",
    ]
    assert number_of(node, "records_rejection", "state = 'open'") == 0
