import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    """The folder of public instances, laid out as CONTRIBUTING.md describes."""
    folder = os.environ.get("DOUBLING_CORPUS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("DOUBLING_CORPUS does not name a folder of public instances")
    return Path(folder).resolve()
