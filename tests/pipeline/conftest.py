import pytest

import stagger_py
from stagger_py.formats import writer_for
from stagger_py.pipeline.job import Job


@pytest.fixture(scope="package")
def job():
    return Job(stagger_py.load(), writer_for("tsv"))
