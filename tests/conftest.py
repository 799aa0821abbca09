import gc
import os

import polib
import pytest
from hypothesis import settings

SUPPORT = (
    "shared",
    "browser",
    "catalog",
    "nodes",
    "clusters",
    "operations",
    "providers",
    "files",
    "stores",
    "world",
)
pytest_plugins = [f"tests.support.{name}" for name in SUPPORT]
# Every fixture that uses the suite's database depends on one of these.
DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server", "migrated"}

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """Compile the translations, which may have been edited since installing."""
    for source in config.rootpath.glob("catalog/locale/*/LC_MESSAGES/*.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            # Renamed into place, so that a parallel run never reads half a file.
            partial = source.with_suffix(f".{os.getpid()}.mo")
            polib.pofile(source).save_as_mofile(partial)
            partial.replace(compiled)


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Keep the garbage collector away from what collecting imports, which stays to the end."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that never use the suite's database, so that CI runs them once."""
    for item in items:
        if not (DATABASE_FIXTURES & set(item.fixturenames) or item.get_closest_marker("django_db")):
            item.add_marker("any_database")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """In CI, fail a test that skips for any reason but the absence of ../shared."""
    report = yield
    if (
        report.skipped
        and not hasattr(report, "wasxfail")
        and os.environ.get("ACERVO_TEST_NO_SKIPS")
    ):
        # Imported here, so that pytest loads it first, as a plugin.
        from tests.support.shared import ABSENT, SHARED

        reason = report.longrepr[-1]
        if SHARED.exists() or not reason.endswith(ABSENT):
            report.outcome = "failed"
            report.longrepr = f"would be skipped: {reason}"
    return report
