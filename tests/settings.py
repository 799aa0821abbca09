"""The product's settings, in a throwaway data folder. DATABASE_URL chooses the database."""

import atexit
import os
import re
import shutil
import tempfile

for _name in [name for name in os.environ if re.match("ACERVO_(?!TEST_)", name)]:
    del os.environ[_name]
_home = os.environ["ACERVO_HOME"] = tempfile.mkdtemp(prefix="acervo-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from catalog.settings import *  # noqa: E402, F403
from catalog.settings import DATABASES  # noqa: E402

# On SQLite a file, not memory, so that locks behave as they do in production.
_is_sqlite = DATABASES["default"]["ENGINE"].endswith("sqlite3")
DATABASES["default"]["TEST"] = {
    "NAME": f"{_home}/test.sqlite3" if _is_sqlite else f"test_acervo_{os.getpid()}"
}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Or every test client would begin by listing all static files.
WHITENOISE_AUTOREFRESH = True
