"""Importing a folder of saved acts, against a bare parse and index of the same pages.

python -m tests.benchmarks.acts FOLDER_OR_TAR "Feira de Santana - BA"
"""

import argparse
import json
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

from tests.benchmarks.baselines import pages as baseline
from tests.benchmarks.measuring import say
from tests.support.nodes import Node

_UNFINISHED = """
from catalog.files.models import FileText
from catalog.laws.text.models import SplitText
print(sum(model.objects.filter(state="waiting").count() for model in (FileText, SplitText)))
"""


def _seconds(work):
    """Gives the work's result, its time by the clock, and that of the processes that it ran."""

    def now():
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), used.ru_utime + used.ru_stime

    before, result, after = now(), work(), now()
    return result, after[0] - before[0], after[1] - before[1]


def measure(pages, place, folder):
    def bare(name):
        command = [sys.executable, "-P", baseline.__file__, pages, folder / name]
        return _seconds(lambda: subprocess.run(command, check=True))[1:]

    node = Node(folder / "node")
    node.run("migrate", "-v0")
    floors = [bare("before")]
    arguments = ("import", pages, "--default", f"locality={place}", "--json")
    output, *spent = _seconds(lambda: node.start(*arguments, stdout=subprocess.PIPE).communicate())
    floors.append(bare("after"))
    report = json.loads(output[0])
    assert report["created"] and node.python(_UNFINISHED) == "0"
    work = f"Import of {report['files']:,} pages as {report['created']:,} laws"
    for clock, own, *bare_runs in zip(("by the clock", "processor"), spent, *floors, strict=True):
        floor = sum(bare_runs) / len(bare_runs)
        say(f"{work}, {clock}", f"{own:.1f} s, {own / floor:.1f} times the floor ({floor:.2f} s)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", type=Path)
    parser.add_argument("place")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="acervo-bench-") as name:
        folder, pages = Path(name), options.pages.resolve()
        if pages.is_file():
            with tarfile.open(pages) as archive:
                archive.extractall(pages := folder / "pages", filter="data")
        measure(pages, options.place, folder)


if __name__ == "__main__":
    main()
