"""`text`: raw text, which the tokenizer divides."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.writing import Pieces, Writer, running_text
from stagger_py.sentence import Sentence


class Passage(NamedTuple):
    """Raw text that is tokenized on its own: a whole file, or one row of a table."""

    pieces: Iterable[str]
    document: str | None = None
    line: int | None = None


def passages(file: TextFile, options: ReadOptions) -> Iterator[Passage]:
    yield Passage(file.pieces())


class TextWriter(Writer):
    """Sentences stand between blank lines, which are the only sure sentence ends in raw text."""

    def sentence(self, sentence: Sentence) -> Pieces:
        return (running_text(sentence) + "\n\n",)
