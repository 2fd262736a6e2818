import pytest

import stagger_py


@pytest.fixture(scope="session")
def bundled():
    return stagger_py.load()
