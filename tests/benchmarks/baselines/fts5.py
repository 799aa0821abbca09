"""Search with SQLite alone: FTS5 for the words, and a GROUP BY for each facet."""

import sqlite3

from tests.benchmarks.corpus import Corpus

_FACETS = ("kind", "year", "owner", "a", "b", "c")


def _entries(corpus):
    for law in corpus.laws():
        _, _, place, authority, kind, rest = law.urn.split(":")
        text = " ".join([*(each.value for each in law.texts), place, authority, kind])
        yield text, "law", rest[:4], law.items[0].publisher, place, authority, kind
    for kind, rows, names in (
        ("comic", corpus.comics(), ("collector", "publisher", "character", "writer")),
        ("thesis", corpus.theses(), ("institution", "programme", "degree", "advisor")),
    ):
        for row in rows:
            yield " ".join(map(str, row.values())), kind, row["date"][:4], *map(row.get, names)


class Fts5:
    def __init__(self, size, path):
        is_new = not path.exists()
        self.database = database = sqlite3.connect(path)
        database.execute("PRAGMA cache_size=-500000")
        if is_new:
            database.execute(f"CREATE TABLE record (id INTEGER PRIMARY KEY, {', '.join(_FACETS)})")
            database.execute("CREATE VIRTUAL TABLE words USING fts5(text, content='')")
            with database:
                for number, (text, *facets) in enumerate(_entries(Corpus(size))):
                    database.execute(
                        "INSERT INTO words (rowid, text) VALUES (?, ?)", (number, text)
                    )
                    database.execute("INSERT INTO record VALUES (?,?,?,?,?,?,?)", (number, *facets))

    def search(self, word):
        run = self.database.execute
        found = run("SELECT rowid FROM words(?) ORDER BY rank LIMIT 20", [word]).fetchall()
        for facet in _FACETS:
            found += run(
                f"SELECT {facet}, count(*) FROM words(?) JOIN record ON id = words.rowid "
                "GROUP BY 1 ORDER BY 2 DESC LIMIT 10",
                [word],
            )
        return found
