import argparse
import os
import tempfile
from pathlib import Path

from tests.benchmarks import bulk, pages, providers, reading
from tests.support.nodes import Databases, Node

POSTGRES = os.environ.get("TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1/postgres")


def measure(database, sizes, harvested, folder):
    postgres, nodes = Databases(POSTGRES), []

    def new_node(name):
        url = postgres.create() if database == "postgresql" else ""
        nodes.append(Node(folder / f"{database}-{name}", url, ACERVO_API_RATE="1000000"))
        return nodes[-1]

    def serve(node, page_size):
        node.kill()
        node.environment["ACERVO_OAI_PAGE_SIZE"] = str(page_size)
        node.serve("--workers", providers.WORKERS)

    print(f"\n| {database}: small is {sizes[0]:,}, large is {sizes[1]:,} | Measured |\n|---|---|")
    try:
        small, large = new_node("small"), new_node("large")
        for node, size in zip((small, large), sizes, strict=True):
            bulk.load(node, size, folder)
            bulk.export_and_reindex(node, folder)
        for node in (small, large):
            serve(node, providers.PAGE_SIZE)
        providers.against_others(small, folder, postgres)
        providers.last_page_against_first(large)
        providers.idle_requests(small, large)
        pages.search(large, folder)
        pages.resolution(small, large)
        pages.admin(small, large)
        reading.long_against_short(new_node("texts"))
        pages.freshness(large)
        for node in (small, large)[:harvested]:
            serve(node, 500)
            bulk.harvest(node, new_node(f"aggregator-{node.size}"))
        bulk.memory(small, large)
        pages.mixed_load(large, large.files["law"])
    finally:
        for node in nodes:
            node.kill()
        postgres.drop_all()


def main():
    parser = argparse.ArgumentParser(prog="make bench ARGS=")
    parser.add_argument("--sizes", nargs=2, type=int, default=[100_000, 1_000_000])
    parser.add_argument(
        "--databases", nargs="+", choices=["sqlite", "postgresql"], default=["sqlite", "postgresql"]
    )
    parser.add_argument(
        "--small-harvest", action="store_true", help="harvest only the small catalog"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="acervo-bench-") as folder:
        for database in options.databases:
            measure(database, options.sizes, 1 if options.small_harvest else 2, Path(folder))


main()
