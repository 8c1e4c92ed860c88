import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    """The folder of published instances, which are not part of the project."""
    folder = os.environ.get("WARDPLAN_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("WARDPLAN_DATA does not name a folder of published instances")
    return Path(folder).resolve()
