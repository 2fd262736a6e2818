"""Tag inputs into one file, or to standard output."""

from collections.abc import Iterable, Iterator, Sequence

from stagger_py.executors import Executor, SerialExecutor, stopping
from stagger_py.formats import Draft, write_text
from stagger_py.pipeline.job import Job, Outcome, outcomes
from stagger_py.pipeline.targets import check_target
from stagger_py.progress import SILENT, Progress


def tag_to_stream(
    job: Job,
    inputs: Sequence[str],
    target: str = "-",
    executor: Executor | None = None,
    progress: Progress = SILENT,
) -> None:
    """Stops at the first bad input. Each of several inputs is a document with the file's name."""
    check_target(target, inputs)
    results = outcomes(job, inputs, executor or SerialExecutor(), name_documents=len(inputs) > 1)
    with stopping(results):
        write_outcomes(job, _reported(results, progress), target)


def write_outcomes(job: Job, results: Iterable[Outcome], target: str) -> None:
    write_text(job.writer.assemble(map(_draft, results)), target)


def _draft(outcome: Outcome) -> Draft:
    if outcome.error:
        raise outcome.error
    return outcome.draft


def _reported(results: Iterable[Outcome], progress: Progress) -> Iterator[Outcome]:
    tokens = 0
    for outcome in results:
        tokens += outcome.tokens
        progress.update("Tagging", tokens, None)
        yield outcome
