"""The manual's Python examples run, and its list of public names is the code's."""

import importlib
import re
import subprocess
import sys

import pytest

from tests.support.shared import PROJECT

EXAMPLE = re.compile(r"(?ms)^```(python|pycon)\n(.*?)^```")
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
DECLARED = re.compile(r"(?m)^\| `([\w.]+)` \| ((?:`\w+`(?:, )?)+) \|")
# Runs a page's examples in order, in one namespace, and compares what sessions print.
RUNNER = """
import doctest, sys
names, runner = {"__name__": "example"}, doctest.DocTestRunner()
for language, source in zip(sys.argv[1::2], sys.argv[2::2]):
    if language == "python":
        exec(source, names)
    else:
        session = doctest.DocTestParser().get_doctest(source, names, "example", None, 0)
        runner.run(session, clear_globs=False)
        names = session.globs
sys.exit(runner.failures)
"""


def run_examples(text, node):
    parts = [part for example in EXAMPLE.findall(text) for part in example]
    # The manual teaches no deprecated name.
    command = [sys.executable, "-W", "error::DeprecationWarning:example", "-c", RUNNER, *parts]
    environment = node.environment | {"PYTHONPATH": str(PROJECT)}
    return subprocess.run(command, env=environment, cwd=node.home, capture_output=True, text=True)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text())], ids=lambda page: page.name
)
def test_a_pages_examples_run_on_a_new_catalog(page, node):
    ran = run_examples(page.read_text(), node)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@pytest.mark.parametrize(
    "example",
    ["pycon\n>>> 1 + 1\n3", "python\nimport catalog.absent", "python\nimport catalog.formats.cpf"],
)
def test_a_wrong_or_deprecated_example_fails(example, node):
    assert run_examples(f"```{example}\n```", node).returncode == 1


def test_the_page_lists_exactly_what_the_modules_declare():
    page = (PROJECT / "docs" / "python.md").read_text()
    listed = {module: set(re.findall(r"\w+", names)) for module, names in DECLARED.findall(page)}
    declared = {}
    for package in ("catalog", "oai", "resolver"):
        for path in (PROJECT / package).rglob("*.py"):
            name = ".".join(path.relative_to(PROJECT).with_suffix("").parts)
            name = name.removesuffix(".__init__")
            # A package that is not listed only gathers its modules' models or admins for Django.
            is_listable = name in listed or path.name != "__init__.py"
            if is_listable and re.search(r"(?m)^__all__\b", path.read_text()):
                module = importlib.import_module(name)
                declared[name] = {each for each in module.__all__ if each in vars(module)}
                assert declared[name] == set(module.__all__), name
    assert "catalog.records.kinds" in listed
    assert declared == listed
