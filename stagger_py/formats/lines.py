"""`lines`: a sentence on each line, with spaces between its tokens."""

from collections.abc import Iterable, Iterator

from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.writing import Pieces, Writer
from stagger_py.sentence import Sentence


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    for number, line in enumerate(file.lines(), 1):
        if forms := line.split():
            yield Sentence(forms, line=number)


def space_separated(items: Iterable[str]) -> str:
    """A line of items. A space inside one becomes `_`, as in SUC and the original Stagger."""
    return " ".join(["_".join(item.split()) or "_" for item in items]) + "\n"


class LinesWriter(Writer):
    def sentence(self, sentence: Sentence) -> Pieces:
        return (space_separated(sentence.forms),)
