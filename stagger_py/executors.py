"""Run one function over a stream of items: here, in threads or in processes."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from stagger_py.errors import SettingError, WorkerError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")

# How many items may be under way for each worker.
LOOK_AHEAD = 3


class Executor(Protocol):
    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        """Yield `function(shared, item)` for each item: lazily, in order, in bounded memory.

        `shared` goes to each worker once. An error is raised after the results before it.
        """


def local_executor(jobs: int, *, threads: bool = False) -> Executor:
    """An executor with this many workers on this machine. 0 means one for each core."""
    if jobs < 0:
        raise SettingError(f"jobs must be a positive number, or 0 for all cores, not {jobs}.")
    if jobs == 0:
        has_affinity = hasattr(os, "sched_getaffinity")
        jobs = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    if jobs == 1:
        return SerialExecutor()
    return ThreadExecutor(jobs) if threads else ProcessExecutor(jobs)


@contextmanager
def stopping(results: Iterator[R]) -> Iterator[Iterator[R]]:
    """Stop the workers of a `map` when the block is left, not when garbage is collected."""
    try:
        yield results
    finally:
        if isinstance(results, Generator):
            results.close()


def in_order(
    submit: Callable[[T], Callable[[], R]], items: Iterable[T], window: Callable[[], int]
) -> Iterator[R]:
    """Keep `window()` items under way. `submit` starts one, and returns how to await its result."""
    pending: deque[Callable[[], R]] = deque()
    remaining = iter(items)
    failure = None
    while True:
        try:
            item = next(remaining)
        except StopIteration:
            break
        except Exception as error:
            failure = error
            break
        pending.append(submit(item))
        while len(pending) >= window():
            yield pending.popleft()()
    while pending:
        yield pending.popleft()()
    if failure:
        raise failure


class SerialExecutor:
    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        return (function(shared, item) for item in items)


@dataclass(frozen=True)
class ThreadExecutor:
    jobs: int

    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        from concurrent.futures import ThreadPoolExecutor

        pool = ThreadPoolExecutor(self.jobs)
        try:
            yield from in_order(
                lambda item: pool.submit(function, shared, item).result,
                items,
                lambda: LOOK_AHEAD * self.jobs,
            )
        finally:
            pool.shutdown(wait=False, cancel_futures=True)


@dataclass(frozen=True)
class ProcessExecutor:
    jobs: int

    def map(self, function: Callable[[S, T], R], shared: S, items: Iterable[T]) -> Iterator[R]:
        pool = _Processes(self.jobs, function, shared)
        try:
            yield from in_order(pool.submit, items, lambda: LOOK_AHEAD * self.jobs)
        finally:
            pool.kill()


class _Processes:
    """Workers with a pipe each, started when there is work for them.

    The standard library's pools cannot be stopped in the middle of a task, or else hang when a
    worker dies.
    """

    def __init__(self, jobs: int, function: Callable[[Any, Any], Any], shared: object) -> None:
        self._jobs = jobs
        self._task = function, shared
        self._workers: dict[Connection, BaseProcess] = {}
        # Where the outcome of each busy worker's item is to be put.
        self._busy: dict[Connection, list[tuple[Any, Exception | None]]] = {}

    def submit(self, item: object) -> Callable[[], Any]:
        while len(self._busy) == self._jobs:
            self._collect()
        pipe = next((pipe for pipe in self._workers if pipe not in self._busy), None)
        pipe = pipe or self._start()
        outcome = self._busy[pipe] = []
        try:
            pipe.send(item)
        except OSError as error:
            raise _lost_worker() from error

        def result() -> Any:
            while not outcome:
                self._collect()
            value, error = outcome.pop()
            if error is not None:
                raise error
            return value

        return result

    def kill(self) -> None:
        for process in self._workers.values():
            process.kill()
        for pipe, process in self._workers.items():
            process.join()
            pipe.close()

    def _start(self) -> "Connection":
        import multiprocessing

        # A fork shares the loaded model for free, but is safe only on Linux and without threads.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context: Any = multiprocessing.get_context("fork" if can_fork else "spawn")
        ours, theirs = multiprocessing.Pipe()
        inherited = [ours, *self._workers] if can_fork else []
        process = context.Process(target=_work, args=(theirs, inherited, *self._task), daemon=True)
        with theirs, _interrupts_held(spawning=not can_fork):
            process.start()
            self._workers[ours] = process
        return ours

    def _collect(self) -> None:
        from multiprocessing.connection import wait

        ready = wait(self._busy)
        for pipe in [pipe for pipe in self._busy if pipe in ready]:
            try:
                self._busy.pop(pipe).append(pipe.recv())
            except (EOFError, OSError) as error:
                raise _lost_worker() from error


@contextmanager
def _interrupts_held(spawning: bool) -> Iterator[None]:
    """A worker inherits the block, so Ctrl-C cannot hit it while it is starting."""
    if sys.platform == "win32":
        yield
        return
    if spawning:
        from multiprocessing import resource_tracker

        # It would lift the block if it were started along with the worker.
        resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _lost_worker() -> WorkerError:
    return WorkerError("a worker process died, perhaps for lack of memory. Try fewer jobs.")


def _work(
    pipe: "Connection", inherited: list["Connection"], function: Callable[[S, T], R], shared: S
) -> None:
    # Interrupts are the parent's business. If it dies, the pipe closes and the worker leaves.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    for parent_end in inherited:
        parent_end.close()
    try:
        while True:
            item = pipe.recv()
            try:
                pipe.send((function(shared, item), None))
            except Exception as error:
                pipe.send((None, error))
    except (EOFError, OSError):
        return
