"""`tokens`: a token on each line, and a blank line after each sentence."""

from collections.abc import Iterator

from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import blocks, quoted
from stagger_py.formats.writing import Pieces, Writer, tab_separated
from stagger_py.sentence import Sentence


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    for rows in blocks(file, _cells, lambda cells: True):
        for line, (form,) in rows:
            if "\t" in form:
                raise file.error(
                    f"expected one token, found the columns {quoted(form)}. "
                    "For words with tags, use --from tsv.",
                    line,
                )
        yield Sentence([cells[0] for _, cells in rows], line=rows[0].line)


def _cells(line: str) -> list[str]:
    return [form] if (form := line.strip()) else []


class TokensWriter(Writer):
    def sentence(self, sentence: Sentence) -> Pieces:
        return (tab_separated(sentence.forms) + "\n\n",)
