"""Read and write text and corpora. Each format is the module of its name."""

from stagger_py.formats.decoding import read_lines
from stagger_py.formats.options import READ_FORMATS, WRITE_FORMATS, ReadOptions
from stagger_py.formats.reading import Input, open_input, read
from stagger_py.formats.sources import Source, find_inputs, open_bytes, source_name
from stagger_py.formats.spellings import canonical_tag
from stagger_py.formats.text import Passage
from stagger_py.formats.writing import Draft, Writer, write, write_text, writer_for

__all__ = [
    "READ_FORMATS",
    "WRITE_FORMATS",
    "Draft",
    "Input",
    "Passage",
    "ReadOptions",
    "Source",
    "Writer",
    "canonical_tag",
    "find_inputs",
    "open_bytes",
    "open_input",
    "read",
    "read_lines",
    "source_name",
    "write",
    "write_text",
    "writer_for",
]
