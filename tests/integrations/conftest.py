import pytest

from stagger_py.formats import read
from stagger_py.training import train
from tests.integrations.toy_corpus import conll_text


@pytest.fixture(scope="session")
def toy_conll(tmp_path_factory):
    path = tmp_path_factory.mktemp("toy") / "toy.conll"
    path.write_text(conll_text(), "utf-8")
    return path


@pytest.fixture(scope="session")
def toy_model(toy_conll):
    path = toy_conll.with_suffix(".stagger")
    train(read(toy_conll), "stagger", settings={"passes": 4}).save(path)
    return path
