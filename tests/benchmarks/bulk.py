"""Import, export, harvest and reindex: their rates, and their memory as the catalog grows."""

import psycopg

from tests.benchmarks.baselines.floor import floor_rate
from tests.benchmarks.corpus import Corpus
from tests.benchmarks.measuring import cost_of, say


def load(node, size, folder):
    """Fills the node, and notes on it what the later stages need."""
    corpus = Corpus(size)
    node.size, node.files, node.urns = size, corpus.write(folder / f"corpus-{size}"), corpus.urns
    node.run("migrate", "-v0")
    costs = {
        kind: cost_of(node, "import", path, "--kind", kind, "--extend-profile")
        for kind, path in node.files.items()
    }
    for kind, cost in costs.items():
        assert f"{corpus.sizes[kind]} created" in cost.output, cost.output[-500:]
    rates = {kind: corpus.sizes[kind] / cost.seconds for kind, cost in costs.items()}
    floor = floor_rate(node.files["law"], folder)
    say(
        f"Import of laws, {size:,} catalog",
        f"{rates['law']:,.0f}/s, 1/{floor / rates['law']:.1f} of the floor ({floor:,.0f}/s)",
    )
    for kind in ("comic", "thesis"):
        say(f"… {kind}", f"{rates[kind]:,.0f}/s, {rates[kind] / rates['law']:.2f} of laws")
    node.import_seconds = sum(cost.seconds for cost in costs.values())
    node.memory = {}
    _note_memory(node, "import", *costs.values())
    say(
        "… disk a record, database + index",
        f"{_database_bytes(node) / size:,.0f} + {_bytes(node.home / 'index') / size:,.0f} bytes",
    )


def _note_memory(node, work, *costs):
    # Printed at once, so that an interrupted run keeps the figure.
    node.memory[work] = max(cost.megabytes for cost in costs)
    say(f"… peak memory of {work}", f"{node.memory[work]:.0f} MB")


def _bytes(folder, pattern="*"):
    return sum(path.stat().st_size for path in folder.rglob(pattern) if path.is_file())


def _database_bytes(node):
    if not node.database_url:
        return _bytes(node.home, "catalog.sqlite3*")
    with psycopg.connect(node.database_url) as connection:
        return connection.execute("SELECT pg_database_size(current_database())").fetchone()[0]


def export_and_reindex(node, folder):
    export = cost_of(node, "export", "--format", "xml", "-o", folder / "export.xml")
    (folder / "export.xml").unlink()
    reindex = cost_of(node, "reindex")
    rates = f"{node.size / export.seconds:,.0f}/s; {node.size / reindex.seconds:,.0f}/s"
    say(f"Export; reindex, {node.size:,}", rates)
    _note_memory(node, "export", export)
    _note_memory(node, "reindex", reindex)


def harvest(source, aggregator):
    aggregator.run("migrate", "-v0")
    costs = [
        cost_of(
            aggregator,
            "harvest",
            f"{source.url}/oai",
            "--set",
            kind,
            "--kind",
            kind,
            "--collection",
            kind,
        )
        for kind in source.files
    ]
    assert aggregator.python(
        "from catalog.records.models import *; print(Record.objects.count())"
    ) == str(source.size)
    seconds = sum(cost.seconds for cost in costs)
    share = source.import_seconds / seconds
    say(
        f"Harvest, {source.size:,}",
        f"{source.size / seconds:,.0f}/s, {share:.2f} of the import rate",
    )
    _note_memory(source, "harvest", *costs)


def memory(small, large):
    for work, many in large.memory.items():
        say(f"Memory of {work}, large against small", f"{many / small.memory[work]:.2f}×")
