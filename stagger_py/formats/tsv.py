"""`tsv`: a form, a tab and a tag on each line, and a blank line after each sentence."""

import re
from collections.abc import Iterator
from functools import partial

from stagger_py.formats import confidence
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import Row, blocks, find_layout, is_comment, layer, quoted, split_cells
from stagger_py.formats.spellings import canonical_tag
from stagger_py.formats.writing import Pieces, Writer, filled, tab_separated
from stagger_py.sentence import Sentence


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    layout = find_layout(file)
    index = 1 if options.column_index is None else options.column_index
    width = 2 if layout.separator == " " and index == 1 else max(layout.width, 2)
    if index >= width:
        raise file.error(f"has {width} columns, so there is no column {index + 1}.")
    split = partial(_cells, separator=layout.separator, width=width)
    for block in blocks(file, split, lambda cells: len(cells) > 1 and len(cells) <= width):
        rows = [row for row in block if len(row.cells) > 1 or not is_comment(row.cells[0])]
        for line, cells in rows:
            if not index < len(cells) <= max(width, 2) or not cells[0]:
                raise file.error(_complaint(cells, width), line)
        if rows:
            forms, tags = [row.cells[0] for row in rows], [row.cells[index] for row in rows]
            sentence = Sentence(forms, layer(tags), line=rows[0].line)
            if width > 2:
                _read_confidences(sentence, rows)
            yield sentence


def _cells(line: str, separator: str, width: int) -> list[str]:
    if "\t" in line:
        cells = split_cells(line.lstrip() if line.count("\t") >= width else line, "\t")
        if len(cells) > width:
            cells = list(filter(None, cells))
        # A tab with nothing after it is a tag cell that is empty.
        return [*cells, ""] if len(cells) == 1 and not line.startswith("\t") else cells
    if is_comment(line):
        return [line.strip()]
    cells = split_cells(line, separator) if separator in ";," else line.split()
    if separator in ";,":
        return [*cells, ""] if len(cells) == 1 and line.rstrip().endswith(separator) else cells
    return _spaced_cells(cells, line, width, separator) if cells else []


def _spaced_cells(words: list[str], line: str, width: int, separator: str) -> list[str]:
    """Divide a line that has spaces for tabs, where both forms and tags may hold spaces."""
    if width == 2:
        for cut in range(1, min(len(words), 5)):
            tag = words[cut:]
            if canonical_tag(" ".join(tag)) or all(
                "*" in part or canonical_tag(part) for part in tag
            ):
                return [" ".join(words[:cut]), " ".join(tag)]
    # Among rows with tabs, `t ex` is a token without a tag rather than a `t` tagged `ex`.
    if len(words) == width and (separator == " " or words[-1].isupper()):
        return words
    return [line.strip()]


def _complaint(cells: list[str], width: int) -> str:
    if len(cells) > width:
        return f"expected {width} columns, found {len(cells)}. Remove the others from this line."
    if not cells[0]:
        return "expected a word before the tab, found none."
    return (
        f"expected a word and a tag separated by a tab, found only {quoted(' '.join(cells))}. "
        "To tag untagged text, use `stagger tag`."
    )


def _read_confidences(sentence: Sentence, rows: list[Row]) -> None:
    extras = [row.cells[2:] for row in rows]
    if all(len(cells) > 1 and re.fullmatch(confidence.PROBABILITY, cells[0]) for cells in extras):
        sentence.confidences = [float(cells[0]) for cells in extras]
        sentence.known = [cells[1] != confidence.UNKNOWN for cells in extras]
    alternatives = [confidence.parse_alternatives(cells[-1]) for cells in extras if cells]
    if any(alternatives) and len(alternatives) == len(rows) and None not in alternatives:
        sentence.alternatives = [each or () for each in alternatives]


class TsvWriter(Writer):
    extension = ".tsv"
    layers = frozenset({"confidence"})

    def sentence(self, sentence: Sentence) -> Pieces:
        length = len(sentence.forms)
        columns = [sentence.forms, filled(sentence.tags, length)]
        if sentence.confidences is not None:
            known = sentence.known or [True] * length
            columns.append(confidence.spell_probabilities(sentence.confidences))
            columns.append(["_" if is_known else confidence.UNKNOWN for is_known in known])
        if sentence.alternatives is not None:
            columns.append(
                [confidence.spell_alternatives(each) or "_" for each in sentence.alternatives]
            )
        return (tab_separated(*columns) + "\n\n",)
