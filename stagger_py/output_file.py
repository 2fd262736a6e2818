"""Write a file whole or not at all."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from stagger_py.errors import OutputError

PathLike = str | os.PathLike[str]


@contextmanager
def atomic_output(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a temporary file that takes the place of `path` only if the block succeeds."""
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe, such as /dev/stdout, must not be renamed over.
            with Path(path).open("wb") as file:
                yield file
        else:
            yield from _write_and_rename(Path(path).resolve())
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}.") from error


def _write_and_rename(target: Path) -> Iterator[BinaryIO]:
    temporary = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
    try:
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def check_output(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse, before any work is done, an output path that is an input or cannot be a file."""
    target = Path(path)
    if target.is_dir():
        raise OutputError(f"{path}: is a folder. Give the name of a file.")
    if not target.absolute().parent.is_dir():
        raise OutputError(f"{path}: cannot be written: there is no folder {target.parent}.")
    if target.is_file() and any(
        source is not None and Path(source).exists() and target.samefile(source)
        for source in inputs
    ):
        raise OutputError(f"{path}: is also an input, and would be overwritten. Use another name.")
