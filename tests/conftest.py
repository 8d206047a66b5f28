import os

import pytest

from tests.support.files import SHARED_DATA

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    os.environ["LFG_CACHE_DIR"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def shared_data():
    """Other people's grammars and test sets, which the project does not ship."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the shared data folder is absent")
    return SHARED_DATA
