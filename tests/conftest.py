import os

import pytest
from hypothesis import settings

pytest_plugins = [
    f"tests.support.{name}"
    for name in ("shared", "browser", "catalog", "nodes", "clusters", "operations", "providers")
]

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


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
