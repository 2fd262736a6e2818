import json
import operator
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

pytest.importorskip("distributed")

from stagger_py.errors import WorkerError
from stagger_py.integrations.dask_cluster import ClusterExecutor

ROOT = Path(__file__).parents[2]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, *arguments):
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    process = subprocess.Popen(
        [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": path, "DASK_TEMPORARY_DIRECTORY": str(folder)},
        stderr=subprocess.DEVNULL,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def worker(folder, address):
    return dask(folder, "worker", address, "--nthreads", 1, "--no-nanny")


def wait_for(condition):
    for _ in range(2400):
        if result := condition():
            return result
        time.sleep(0.05)
    raise TimeoutError


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """Of a scheduler with one worker."""
    folder = tmp_path_factory.mktemp("dask")
    file = folder / "scheduler.json"
    with dask(folder, "scheduler", "--port", 0, "--scheduler-file", file):
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with worker(folder, address):
            yield address


class Arrivals:
    """Notes in a folder each time that a process unpickles it."""

    def __init__(self, folder):
        self.folder = folder

    def __setstate__(self, state):
        self.folder = state["folder"]
        with (self.folder / f"{os.getpid()}.arrived").open("a") as file:
            file.write("x")


def hang_if_doomed(arrivals, item):
    if (arrivals.folder / f"{os.getpid()}.doomed").exists():
        (arrivals.folder / "hanging").touch()
        time.sleep(3600)
    time.sleep(0.02)
    return item


def test_a_worker_that_joins_and_is_killed_loses_nothing(address, tmp_path):
    sent = []
    with worker(tmp_path, address) as doomed, ThreadPoolExecutor(1) as killer:
        (tmp_path / f"{doomed.pid}.doomed").touch()
        killed = killer.submit(lambda: wait_for((tmp_path / "hanging").exists) and doomed.kill())

        def items():
            while not killed.done():
                sent.append(len(sent))
                yield sent[-1]

        results = list(ClusterExecutor(address).map(hang_if_doomed, Arrivals(tmp_path), items()))
    killed.result()
    assert results == sent
    assert (tmp_path / f"{doomed.pid}.arrived").read_text() == "x"
    assert {path.read_text() for path in tmp_path.glob("*.arrived")} == {"x"}


def test_an_error_in_a_task_reaches_the_caller(address):
    results = ClusterExecutor(address).map(operator.floordiv, 6, [3, 0])
    assert next(results) == 2
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_tagging_on_a_cluster_equals_tagging_here(address, stagger, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.txt").write_text(f"Här är fil {name}. Den är kort.", encoding="utf-8")
    files = sorted(tmp_path.iterdir())
    stagger("tag", *files, "-o", tmp_path / "here")
    stagger("tag", *files, "-o", tmp_path / "there", "--cluster", address)
    for name in "abc":
        here, there = (tmp_path / folder / f"{name}.conllu" for folder in ("here", "there"))
        assert there.read_bytes() == here.read_bytes() != b""


def test_a_malformed_address(stagger):
    result = stagger("tag", "--cluster", "127.0.0.1:port", stdin="Hej", status=1)
    assert len(result.stderr.splitlines()) == 1


def test_no_scheduler():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        executor = ClusterExecutor(f"tcp://127.0.0.1:{unused.getsockname()[1]}", timeout=0.3)
        with pytest.raises(WorkerError, match="no Dask scheduler"):
            list(executor.map(operator.add, 1, [1]))
