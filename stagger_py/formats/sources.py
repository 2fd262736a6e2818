"""Find the files behind what a user names, and open them whatever they are packed in."""

import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, BinaryIO

from stagger_py.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile

# A path, "-" for standard input, or "archive.zip/member".
Source = str | os.PathLike[str]

COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_PACKED = rb"(?P<gzip>\x1f\x8b)|(?P<bz2>BZh[1-9](1AY&SY|\x17rE8P))|(?P<lzma>\xfd7zXZ\0)"
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_MAX_PACKINGS = 4
_OFFICE_MEMBERS = {
    "word/document.xml": "a Word document",
    "xl/workbook.xml": "an Excel workbook",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "META-INF/manifest.xml": "an OpenDocument file",
    "META-INF/container.xml": "an EPUB book",
}
_LITTER = ("__MACOSX", "Thumbs.db", "desktop.ini")


def source_name(source: Source) -> str:
    """What messages call a source."""
    name = os.fspath(source)
    return "standard input" if name == "-" else name


def stem(name: str) -> str:
    """`news` for `corpus/news.txt.gz`."""
    path = Path(name)
    return Path(path.stem).stem if path.suffix in COMPRESSORS else path.stem


def find_inputs(sources: Source | Iterable[Source]) -> list[str]:
    """The files that sources stand for: folders and zip files are listed, but not hidden files."""
    found = []
    for source in [sources] if isinstance(sources, str | os.PathLike) else sources:
        name = os.fspath(source)
        with _reporting(name):
            files = _files_in(name) if name != "-" and Path(name).is_dir() else [name]
        for file in files:
            found += _members_or_itself(file)
    return found


def _files_in(folder: str) -> list[str]:
    def fail(error: OSError) -> None:
        raise InputError(f"cannot be read: {error.strerror}.", error.filename)

    files, visited = [], set()
    for parent, folders, names in os.walk(folder, onerror=fail, followlinks=True):
        if (real := Path(parent).resolve()) in visited:
            folders.clear()
            continue
        visited.add(real)
        folders[:] = sorted(filter(_is_visible, folders))
        files += [str(Path(parent, name)) for name in sorted(filter(_is_visible, names))]
    if not files:
        raise InputError("the folder holds no files.", folder)
    return files


def _is_visible(name: str) -> bool:
    return not any(part.startswith(".") or part in _LITTER for part in Path(name).parts)


def _members_or_itself(name: str) -> list[str]:
    # A bad file is reported when its turn comes, so that it need not stop the others.
    try:
        with _reporting(name):
            if name != "-" and _is_zip(Path(name)):
                return [f"{name}/{member}" for member in _members(_archive(Path(name)), name)]
    except InputError:
        pass
    return [name]


def _is_zip(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) in _ZIP


def _archive(path: Path) -> "ZipFile":
    status = path.stat()
    return _open_archive(path.resolve(), (status.st_mtime_ns, status.st_size, os.getpid()))


@lru_cache(maxsize=1)
def _open_archive(path: Path, version: object) -> "ZipFile":
    """Kept open, as reading the index anew for each member would take quadratic time."""
    from zipfile import ZipFile

    return ZipFile(path)


def _members(archive: "ZipFile", name: str) -> list[str]:
    names = archive.namelist()
    for member, kind in _OFFICE_MEMBERS.items():
        if member in names:
            raise InputError(f"is {kind}, not text. Save it as plain text or CSV first.", name)
    members = sorted(member for member in names if member[-1:] != "/" and _is_visible(member))
    if not members:
        raise InputError("the zip file holds no files.", name)
    if len(set(members)) < len(members) or any(member.startswith("/") for member in members):
        raise InputError("the zip file has repeated or absolute names. Unpack it first.", name)
    return members


@contextmanager
def _reporting(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except FileNotFoundError:
        raise InputError("there is no such file.", name) from None
    except Exception as error:
        # The decompressors have no exception in common.
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"cannot be read: {error.strerror}.", name) from error
        cause = "is encrypted" if "encrypted" in str(error) else "is damaged or cut short"
        raise InputError(f"cannot be unpacked: it {cause}.", name) from error


class _Stream(io.RawIOBase):
    """A file whose first bytes can be looked at even if it is a pipe, and whose errors are ours."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self._file = file
        self._name = name
        self.start = self._unread = file.read(16)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = len(buffer)
        with _reporting(self._name):
            # One read at a time, or a terminal would need Ctrl-D twice.
            more = getattr(self._file, "read1", self._file.read)
            data = self._unread[:size] or (more(size) if len(self.start) == 16 else b"")
        self._unread = self._unread[size:]
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def open_bytes(source: Source) -> Iterator[BinaryIO]:
    """Open a source, and unpack it if its content is gzip, bzip2, xz or a zip of one file."""
    name = source_name(source)
    with ExitStack() as stack:
        with _reporting(name):
            is_piped = os.fspath(source) == "-"
            file = sys.stdin.buffer if is_piped else stack.enter_context(_open_path(Path(source)))
            unpacked = _unpack(file, name, stack)
        yield unpacked


def _open_path(path: Path) -> IO[bytes]:
    if path.is_dir():
        raise InputError("is a folder. Give the name of a file.", str(path))
    if not path.exists():
        for parent in filter(_is_zip, path.parents):
            try:
                return _archive(parent).open(path.relative_to(parent).as_posix())
            except KeyError:
                raise FileNotFoundError from None
    return path.open("rb")


def _unpack(file: IO[bytes], name: str, stack: ExitStack) -> BinaryIO:
    for _ in range(_MAX_PACKINGS):
        stream = _Stream(file, name)
        buffered = io.BufferedReader(stream, 1 << 16)
        if packed := re.match(_PACKED, stream.start):
            file = stack.enter_context(import_module(str(packed.lastgroup)).open(buffered))
        elif stream.start.startswith(_ZIP):
            file = _only_member(buffered, name, stack)
        else:
            return buffered
    raise InputError("is packed too many times over. Unpack it first.", name)


def _only_member(file: BinaryIO, name: str, stack: ExitStack) -> IO[bytes]:
    from shutil import copyfileobj
    from tempfile import TemporaryFile
    from zipfile import ZipFile

    # A zip file's index is at its end, and the source may be a pipe.
    copy = stack.enter_context(TemporaryFile())  # noqa: SIM115
    copyfileobj(file, copy)
    archive = stack.enter_context(ZipFile(copy))
    first, *others = _members(archive, name)
    if others:
        raise InputError(
            f"is a zip of {len(others) + 1} files, where one file is expected. "
            f"Unpack it, or name one as in archive.zip/{first}.",
            name,
        )
    return stack.enter_context(archive.open(first))
