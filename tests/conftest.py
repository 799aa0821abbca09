import os

import polib
import pytest
from hypothesis import settings

SUPPORT = ("shared", "browser", "catalog", "nodes", "clusters", "operations", "providers", "world")
pytest_plugins = [f"tests.support.{name}" for name in SUPPORT]

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """Installing compiles the translations, but they may have been edited since."""
    for source in config.rootpath.glob("catalog/locale/*/LC_MESSAGES/*.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            # Renamed into place, so that a parallel run never reads half a file.
            partial = source.with_suffix(f".{os.getpid()}.mo")
            polib.pofile(source).save_as_mofile(partial)
            partial.replace(compiled)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI has everything that tests need, so there a skip would hide a fault."""
    report = yield
    if (
        report.skipped
        and not hasattr(report, "wasxfail")
        and os.environ.get("ACERVO_TEST_NO_SKIPS")
    ):
        report.outcome = "failed"
        report.longrepr = f"would be skipped: {report.longrepr[-1]}"
    return report
