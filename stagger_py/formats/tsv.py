"""`tsv`: a form, a tab and a tag on each line, and a blank line after each sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence

from stagger_py.formats import confidence
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.joining import tab_separated
from stagger_py.formats.layout import Layout, find_layout, is_comment, split_cells, trimmed
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import blocks, layer, lemma_layer, quoted, tidy_columns
from stagger_py.formats.spellings import canonical_tag
from stagger_py.formats.writing import Pieces, Writer
from stagger_py.sentence import Sentence


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    layout = find_layout(file.head_lines)
    if layout.width == 1 and "\t" in file.head:
        # Most tags are missing.
        layout = layout._replace(separator="\t")
    if layout.separator == " " and not layout.header and options.column_index is None:
        layout = layout._replace(width=2)
    width = max(layout.width, len(layout.header), 2)
    form, tag, lemma = layout.form_column(), _tag_column(layout, options), layout.headed(["lemma"])
    if tag >= width:
        raise file.error(f"has {width} columns, so there is no column {tag + 1}.")

    def is_row(line: str) -> bool:
        return is_comment(line) or any(_cells(line, layout.separator, width)[1:])

    for start, lines in blocks(file, layout.separator, is_row):
        columns = tidy_columns(lines, width) or _columns(
            file, enumerate(lines, start), layout.separator, width, form, tag
        )
        if columns:
            sentence = Sentence(columns[form], layer(columns[tag]), line=start)
            if lemma is not None:
                sentence.lemmas = lemma_layer(columns[lemma], sentence.forms)
            if width > 2:
                _read_confidences(sentence, columns[2:])
            yield sentence


def _tag_column(layout: Layout, options: ReadOptions) -> int:
    named = layout.headed([options.column])
    choices = (options.column_index, named, layout.tag_column(), layout.form_column() + 1)
    return next(index for index in choices if index is not None)


def _columns(
    file: TextFile,
    lines: Iterable[tuple[int, str]],
    separator: str,
    width: int,
    form: int,
    tag: int,
) -> list[list[str]]:
    rows = []
    for number, line in lines:
        if is_comment(line):
            continue
        cells = _cells(line, separator, width)
        if any(cells[width:]):
            found = len(trimmed(cells))
            raise file.error(f"expected {width} columns, found {found}. Mend the line.", number)
        if len(cells) <= max(form, tag) or not cells[form]:
            raise file.error(
                f"expected a word and a tag separated by a tab, found only {quoted(line.strip())}. "
                "Untagged text is for `stagger tag`, with --from text or tokens.",
                number,
            )
        rows.append((cells + [""] * width)[:width])
    return [list(column) for column in zip(*rows, strict=True)]


def _cells(line: str, separator: str, width: int) -> list[str]:
    cells = split_cells(line, separator)
    if "\t" in line.strip() or separator in ";,":
        # Too many cells may be indentation, or tabs that line the columns up.
        return list(filter(None, cells)) if any(cells[width:]) else cells
    # With spaces for tabs, only the tags tell where a form like `t ex` ends.
    words = line.split()
    for cut in range(1, min(len(words), 5) if width == 2 else 0):
        label = " ".join(words[cut:])
        if canonical_tag(label) or all("*" in word or canonical_tag(word) for word in words[cut:]):
            return [" ".join(words[:cut]), label]
    if len(words) == width and (separator == " " or words[-1].isupper()):
        return words
    return cells if "\t" in line else [line.strip()]


def _read_confidences(sentence: Sentence, extras: Sequence[list[str]]) -> None:
    if len(extras) > 1 and all(re.fullmatch(confidence.PROBABILITY, cell) for cell in extras[0]):
        sentence.confidences = list(map(float, extras[0]))
        sentence.known = [cell != confidence.UNKNOWN for cell in extras[1]]
    alternatives = list(map(confidence.parse_alternatives, extras[-1]))
    if any(alternatives) and None not in alternatives:
        sentence.alternatives = [each or () for each in alternatives]


class TsvWriter(Writer):
    extension = ".tsv"
    layers = frozenset({"confidence"})

    def sentence(self, sentence: Sentence) -> Pieces:
        columns = [sentence.forms, sentence.tags]
        if sentence.confidences is not None:
            known = sentence.known or [True] * len(sentence)
            columns.append(confidence.spell_probabilities(sentence.confidences))
            columns.append(["_" if is_known else confidence.UNKNOWN for is_known in known])
        if sentence.alternatives is not None:
            columns.append([confidence.spell_alternatives(each) for each in sentence.alternatives])
        return (tab_separated(columns) + "\n",)
