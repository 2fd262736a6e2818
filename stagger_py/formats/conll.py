"""`conll`: the 13 columns of the original Stagger and of SUC 3."""

import re
from collections.abc import Iterator, Sequence

from stagger_py.formats.conllu import is_numbered_row_or_comment
from stagger_py.formats.decoding import TextFile, composed
from stagger_py.formats.entities import as_iob2
from stagger_py.formats.joining import tab_separated
from stagger_py.formats.layout import Layout, find_layout, split_cells
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import MISSING, blocks, layer, lemma_layer, quoted, suc_document
from stagger_py.formats.sources import source_name, stem
from stagger_py.formats.writing import (
    Pieces,
    Writer,
    filled,
    token_numbers,
)
from stagger_py.sentence import Sentence
from stagger_py.tagset import word_class

_WIDTH = 13


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    layout = find_layout(file.head_lines)
    index = options.column_index
    if index is not None and index >= _WIDTH:
        raise file.error(f"conll has {_WIDTH} columns, so there is no column {index + 1}.")
    for start, lines in blocks(file, layout.separator, is_numbered_row_or_comment):
        rows: list[list[str]] = []
        for number, line in enumerate(lines, start):
            if not line.lstrip().startswith("#"):
                rows.append(_cells(file, line, number, layout))
                if rows[-1][0] != str(len(rows)):
                    raise file.error(
                        f"expected word number {len(rows)}, found {quoted(rows[-1][0])}. "
                        "Check that blank lines stand between sentences, and only there.",
                        number,
                    )
        if rows:
            sentence = _sentence(list(zip(*rows, strict=True)), index)
            sentence.line = start
            yield sentence


def _cells(file: TextFile, line: str, number: int, layout: Layout) -> list[str]:
    cells = split_cells(line.lstrip(), layout.separator)
    # Spaces for tabs hide empty cells and split forms, and then the class is out of place.
    is_spaced = "\t" not in line.strip() and layout.separator not in ";,"
    if is_spaced and len(cells) > 4 and (cells[3] != cells[4] or len(cells) != layout.width):
        raise file.error("with spaces for tabs, the columns are unclear. Use tabs.", number)
    # An editor that trims lines takes an empty sixth column with it.
    if len(cells) < min(max(layout.width, 5), 6) or any(cells[_WIDTH:]) or not cells[1]:
        raise file.error(
            f"expected 6 to {_WIDTH} columns separated by tabs, with the word in the second. "
            "If this is not Stagger's CoNLL, name the format with --from.",
            number,
        )
    return (cells + [""] * _WIDTH)[:_WIDTH]


def _sentence(columns: Sequence[Sequence[str]], index: int | None) -> Sentence:
    _, forms, lemmas, classes, _, features, *_, marks, kinds, ids = columns
    pairs = zip(classes, features, strict=True)
    tags = [
        name if rest in MISSING or name in MISSING else f"{name}|{rest}" for name, rest in pairs
    ]
    sentence = Sentence(
        list(forms),
        layer(tags if index is None else columns[index]),
        lemma_layer(lemmas, forms),
        token_ids=layer(ids),
    )
    if layer(marks):
        sentence.entities = as_iob2(
            "O" if mark == "O" or mark in MISSING or kind in MISSING else composed(f"{mark}-{kind}")
            for mark, kind in zip(marks, kinds, strict=True)
        )
    if staggers := re.fullmatch(r"(.+):\d+:\d+", ids[0]):
        sentence.document = suc_document(staggers[1]) or staggers[1]
    elif suc_document(ids[0]):
        sentence.id = ids[0].partition(":")[0]
    return sentence


class ConllWriter(Writer):
    extension = ".conll"
    layers = frozenset({"lemma", "names"})
    first_number = 0
    numbers_each_document = True

    def document(self, sentence: Sentence) -> str:
        is_file = sentence.source and sentence.source != source_name("-")
        return sentence.document or (stem(sentence.source or "") if is_file else "text")

    def sentence(self, sentence: Sentence) -> Pieces:
        length = len(sentence.forms)
        tags = filled(sentence.tags, length)
        classes = list(map(word_class, tags))
        features = [tag[len(name) + 1 :] or "_" for tag, name in zip(tags, classes, strict=True)]
        labels = filled(sentence.entities, length)
        columns = [
            *(token_numbers(length), sentence.forms, sentence.lemmas),
            *(classes, classes, features, *[["_"] * length] * 4),
            *([label[0] for label in labels], [label[2:] or "_" for label in labels]),
        ]
        if sentence.token_ids is not None:
            return (tab_separated([*columns, filled(sentence.token_ids, length)], "") + "\n",)
        # Each id is document:sentence:place, and the sentence's number is filled in later.
        document = self.document(sentence)
        openings = tab_separated([*columns, [document + ":"] * length], "").split("\n")[:-1]
        closings = [f":{place}\n" for place in sentence.starts or range(length)]
        return list(map(str.__add__, ["", *closings], [*openings, "\n"]))
