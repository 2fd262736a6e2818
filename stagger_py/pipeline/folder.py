"""Tag each input into a file of its own, skipping those that an earlier run finished."""

import errno
import os
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from stagger_py.errors import InputError, OutputError, SettingError
from stagger_py.executors import Executor, SerialExecutor, stopping
from stagger_py.formats import find_inputs
from stagger_py.formats.sources import stem
from stagger_py.pipeline.job import Job, outcomes
from stagger_py.pipeline.stream import write_outcomes
from stagger_py.pipeline.targets import also_an_input, file_of, identities, identity
from stagger_py.progress import SILENT, Progress

_STAMP = "user.stagger.made-from"


@dataclass
class FolderReport:
    tagged: int = 0
    skipped: int = 0
    failures: list[InputError] = field(default_factory=list)


def tag_to_folder(
    job: Job,
    sources: Sequence[str],
    folder: str,
    executor: Executor | None = None,
    progress: Progress = SILENT,
    *,
    overwrite: bool = False,
    settings: str = "",
    also_reads: Sequence[str] = (),
    on_failure: Callable[[InputError], None] = lambda error: None,
) -> FolderReport:
    """Tag files, folders and zip files. A bad input gets no output, and does not stop the rest.

    An output is made anew if its input, the `settings` or a file in `also_reads` has changed.
    """
    report = FolderReport()

    def fail(error: InputError) -> None:
        report.failures.append(error)
        on_failure(error)

    targets = _plan(sources, Path(folder), job.writer.extension, fail)
    inputs = identities([*targets, *also_reads])
    for target in targets.values():
        if identity(str(target)) in inputs:
            raise also_an_input(str(target))
    origins = {name: _Origin.of([name, *also_reads], settings) for name in targets}
    to_do = [name for name in targets if overwrite or not origins[name].made(targets[name])]
    report.skipped = len(targets) - len(to_do)
    if not overwrite and (foreign := [targets[n] for n in to_do if _is_foreign(targets[n])]):
        raise OutputError(
            f"{foreign[0]}: exists, and was not written by an earlier run. Use another folder, or "
            "give --overwrite to replace it."
        )

    with stopping(outcomes(job, to_do, executor or SerialExecutor())) as results:
        for number, group in groupby(results, attrgetter("input_number")):
            progress.update("Tagging", number, len(to_do))
            name = to_do[number]
            _make_folder(targets[name].parent)
            try:
                write_outcomes(job, group, str(targets[name]))
            except InputError as error:
                fail(error if error.source else InputError(error.cause, name))
            else:
                origins[name].stamp(targets[name])
                report.tagged += 1
    return report


def _plan(
    sources: Sequence[str], folder: Path, extension: str, fail: Callable[[InputError], None]
) -> dict[str, Path]:
    """Each input's output. The output folder mirrors the smallest folder that holds all inputs."""
    if "-" in sources:
        raise SettingError(f"standard input has no name to give a file in {folder}. Name a file.")
    names: dict[Path, str] = {}
    roots = []
    real_folder = folder.resolve()
    for source in sources:
        real_source = Path(source).resolve()
        if real_source == real_folder:
            raise OutputError(f"{folder}: is also an input. Use another folder for the output.")
        try:
            found = find_inputs(source)
        except InputError as error:
            fail(error)
            continue
        roots.append(_absolute(source).parent if found == [source] else _absolute(source))
        if real_folder.is_relative_to(real_source):
            # Earlier results are not input.
            found = [name for name in found if not Path(name).resolve().is_relative_to(real_folder)]
        names.update({_absolute(name): name for name in found})
    if not names:
        return {}
    root = os.path.commonpath(roots)
    relative = _output_names([path.relative_to(root) for path in names], extension)
    return {name: folder / path for name, path in zip(names.values(), relative, strict=True)}


def _absolute(name: str) -> Path:
    # Not `resolve`: a link is to keep its own name.
    return Path(os.path.abspath(name))  # noqa: PTH100


def _output_names(inputs: list[Path], extension: str) -> list[Path]:
    """`a.txt` gives `a.conllu`, but `a.txt.conllu` if there is also an `a.csv`."""
    # Names are compared in lower case, as many file systems do.
    long_names: dict[str, Path] = {}
    for path in inputs:
        if (twin := long_names.setdefault(str(path).lower(), path)) != path:
            raise OutputError(f"{twin} and {path} would get the same output name. Rename one.")
    stems = [path.with_name(stem(path.name)) for path in inputs]
    uses = Counter(str(each).lower() for each in stems)
    uses.update(str(path).lower() for path, each in zip(inputs, stems, strict=True) if path != each)
    return [
        Path(f"{short if uses[str(short).lower()] == 1 else path}{extension}")
        for path, short in zip(inputs, stems, strict=True)
    ]


def _is_foreign(target: Path) -> bool:
    """Whether a file lacks our stamp, on a file system that would have kept it."""
    if sys.platform == "linux" and target.is_file():
        try:
            os.getxattr(target, _STAMP)
        except OSError as error:
            return error.errno == errno.ENODATA
    return False


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: cannot be made a folder: {error.strerror}.") from error


@dataclass(frozen=True)
class _Origin:
    """What an output is made from. On Linux, the file carries a digest as an extended attribute."""

    digest: bytes
    # When the last of the files was changed. None if one is missing.
    changed: int | None

    @classmethod
    def of(cls, files: Iterable[str], settings: str) -> "_Origin":
        try:
            statuses = [Path(file_of(name)).stat() for name in files]
        except OSError:
            return cls(b"", None)
        facts = ascii([settings, *((status.st_size, status.st_mtime_ns) for status in statuses)])
        changed = max(status.st_mtime_ns for status in statuses)
        return cls(b"%08x" % zlib.crc32(facts.encode()), changed)

    def made(self, target: Path) -> bool:
        if self.changed is None or identity(str(target)) is None:
            return False
        if sys.platform == "linux":
            with suppress(OSError):
                return os.getxattr(target, _STAMP) == self.digest
        return target.stat().st_mtime_ns >= self.changed

    def stamp(self, target: Path) -> None:
        if sys.platform == "linux":
            with suppress(OSError):
                os.setxattr(target, _STAMP, self.digest)
