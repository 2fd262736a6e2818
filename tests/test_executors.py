import multiprocessing
import operator
import os
import threading
import time
from itertools import count, islice

import pytest

from stagger_py.errors import InputError, SettingError, WorkerError
from stagger_py.executors import LOOK_AHEAD, local_executor, stopping


@pytest.fixture(params=["serial", "threads", "processes"])
def executor(request):
    return local_executor(1 if request.param == "serial" else 3, threads=request.param == "threads")


def slow_when_even(shared, item):
    time.sleep(0.01 * (item % 2 == 0))
    return shared + item


def refuse(bad, item):
    if item == bad:
        raise InputError("bad", "a.txt", item)
    return item


def die(bad, item):
    return os._exit(1) if item == bad else item


def sleep(_, seconds):
    time.sleep(seconds)


def test_results_come_in_order(executor):
    assert list(executor.map(slow_when_even, 100, range(12))) == list(range(100, 112))
    assert list(executor.map(slow_when_even, 100, [])) == []


def test_only_a_few_items_are_read_ahead(executor):
    items = count()
    with stopping(executor.map(operator.add, 0, items)) as results:
        assert list(islice(results, 5)) == [0, 1, 2, 3, 4]
    assert next(items) <= 5 + 3 * LOOK_AHEAD


@pytest.mark.parametrize("where", ["function", "items"])
def test_an_error_comes_after_the_results_before_it(executor, where):
    items = (refuse(4 if where == "items" else None, item) for item in range(9))
    results = executor.map(refuse, 4, items)
    assert list(islice(results, 4)) == [0, 1, 2, 3]
    with pytest.raises(InputError, match=r"a\.txt:4: bad"):
        next(results)


def test_items_and_results_larger_than_a_pipe(executor):
    assert list(executor.map(operator.mul, 2, ["x" * 2**21] * 4)) == ["x" * 2**22] * 4


def test_a_dead_worker_is_an_error_and_not_a_hang():
    with pytest.raises(WorkerError, match="died"):
        list(local_executor(2).map(die, 3, range(9)))
    assert not multiprocessing.active_children()


def test_busy_workers_are_stopped():
    with stopping(local_executor(2).map(sleep, None, [0, 3600])) as results:
        next(results)
        assert multiprocessing.active_children()
    assert not multiprocessing.active_children()


def test_processes_start_safely_beside_a_thread():
    done = threading.Event()
    threading.Thread(target=done.wait).start()
    try:
        assert list(local_executor(2).map(operator.add, 1, [1, 2, 3])) == [2, 3, 4]
    finally:
        done.set()


def test_the_number_of_jobs():
    assert list(local_executor(0, threads=True).map(operator.add, 1, [1])) == [2]
    with pytest.raises(SettingError):
        local_executor(-1)
