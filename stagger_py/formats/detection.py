"""Tell a file's format from its beginning."""

from stagger_py.formats import iob
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import find_layout


def detect(file: TextFile, options: ReadOptions) -> str:
    layout = find_layout(file)
    if layout.width >= 8 and layout.separator == "\t":
        return "conllu"
    if iob.label_column(layout):
        return "iob"
    if layout.separator == "\t":
        return "tsv"
    return "tokens" if layout.width == 1 and len(layout.sample) > 1 else "text"
