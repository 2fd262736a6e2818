"""Keep an output from destroying an input."""

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from stagger_py.errors import OutputError
from stagger_py.output_file import check_output

FileIdentity = tuple[int, int]
_STANDARD_INPUT, _STANDARD_OUTPUT = 0, 1


def check_target(target: str, inputs: Iterable[str]) -> None:
    """Refuse an output that is an input, also when the shell has redirected one to the other."""
    if target != "-":
        check_output(target)
    elif sys.stdout is None:
        raise OutputError("standard output: is closed. Name a file with -o.")
    if identity(_STANDARD_OUTPUT if target == "-" else target) in identities(inputs):
        if target == "-":
            raise OutputError(
                "standard output: is also an input. With >, the shell has already emptied it."
            )
        raise also_an_input(target)


def also_an_input(target: str) -> OutputError:
    return OutputError(f"{target}: is also an input, and would be overwritten. Use another name.")


def identities(inputs: Iterable[str]) -> set[FileIdentity]:
    files = (identity(_STANDARD_INPUT if name == "-" else file_of(name)) for name in inputs)
    return set(filter(None, files))


def identity(file: str | int) -> FileIdentity | None:
    """What all names of an ordinary file have in common."""
    with suppress(OSError):
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def file_of(name: str) -> str:
    """The zip file that holds an input, or else the input itself."""
    if os.path.lexists(name):
        return name
    return next((str(parent) for parent in Path(name).parents if identity(str(parent))), name)
