import pytest

from tests.support.catalog import published
from tests.support.theses import WHOLE


@pytest.fixture
def whole(db):
    return published(WHOLE, kind="thesis")[0]


@pytest.fixture
def load(acervo, tmp_path):
    def run(content, *options):
        path = tmp_path / "theses"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return acervo("import", path, *options)

    return run
