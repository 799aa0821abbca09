"""The page of an act of 2,000 provisions against a small one's. It also runs alone."""

import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.measuring import Client, say
from tests.support.nodes import Node

_FILL = """
from catalog.records.jobs import update_derived_data
from tests.support.catalog import law, make_publisher, published
from tests.support.files import holding, stored
make_publisher(7, "Câmara")
for record, articles in zip(published(law(1), law(2)), (2, 400)):
    lines = [f"LEI Nº {record.pk}, DE 4 DE MARÇO DE 2020", "Dispõe sobre a feira livre."]
    for n in range(1, articles + 1):
        lines += [
            f"Art. {n}. A banca número {n * 37} observará, além do art. 1º desta Lei, o seguinte:",
            f"I - o horário que o art. {n} da Lei nº {8000 + n % 40}, de 1990, lhe fixa;",
            f"II - a limpeza dos {n * 11} metros de via que ocupar, ao fim de cada dia de venda.",
            f"Parágrafo único. Quem faltar ao inciso II do caput deste artigo paga {n * 13} reais.",
        ]
    holding(record, stored("lei.txt", "\\n".join(lines).encode()))
update_derived_data()
"""
_URN = "/urn/urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;"
_TURNS = 25


def _milliseconds(client, path):
    """To the first byte of the body, and to the last."""
    start = time.perf_counter()
    client.connection.request("GET", path)
    response = client.connection.getresponse()
    response.read(1)
    first = time.perf_counter()
    assert b'id="art2_par1u"' in response.read()
    return (first - start) * 1000, (time.perf_counter() - start) * 1000


def long_against_short(node):
    node.run("migrate")
    node.python(_FILL)
    node.serve("--workers", "1")
    client = Client(node.url)
    assert client.get("/api/v1/text?urn=" + _URN[5:] + "2").count(b'"id"') == 2000
    _milliseconds(client, _URN + "1")
    cold = _milliseconds(client, _URN + "2")
    say(
        "Act of 2,000 provisions, a process's first request",
        "{:.0f} ms; whole {:.0f} ms".format(*cold),
    )
    for name, suffix in (("page", ""), ("page of one provision", "!art2_par1u")):
        turns = [
            [_milliseconds(client, f"{_URN}{n}{suffix}") for n in (1, 2)] for _ in range(_TURNS)
        ]
        short, first, last = (
            median(t[n][byte] for t in turns) for n, byte in ((0, 0), (1, 0), (1, 1))
        )
        say(
            f"… its {name}: first byte against an act of 10",
            f"{first / short:.2f}× ({first:.1f} ms against {short:.1f} ms); whole {last:.0f} ms",
        )
    node.kill()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="acervo-bench-") as folder:
        alone = Node(Path(folder, "texts"))
        try:
            long_against_short(alone)
        finally:
            alone.kill()
