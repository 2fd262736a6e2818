"""`iob`: a token and its name label on each line, as corpora of named entities come."""

from collections.abc import Iterator
from functools import partial

from stagger_py.formats.conllu import Documents, comment_values
from stagger_py.formats.decoding import TextFile, composed
from stagger_py.formats.entities import PREFIXED, as_iob2
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.rows import Layout, blocks, find_layout, is_comment, quoted, split_cells
from stagger_py.formats.writing import Pieces, Writer, filled, tab_separated
from stagger_py.sentence import Sentence

_USUAL_TYPES = {"PER", "LOC", "ORG", "MISC", "PRS"}


def form_column(layout: Layout) -> int:
    """1 if the rows are numbered, as in Universal NER, and otherwise 0."""
    numbers = [cells[0] for cells in layout.sample if len(cells) > 1]
    return int(layout.width > 2 and sum(map(str.isdecimal, numbers)) > 0.9 * len(numbers))


def label_column(layout: Layout) -> int | None:
    """The column of name labels: of several, the first that is mostly outside names."""
    found = []
    for index in range(form_column(layout) + 1, min(layout.width, 8)):
        labels = [cells[index] for cells in layout.sample if len(cells) == layout.width]
        outside = labels.count("O") + labels.count("0")
        marked = sum(label in _USUAL_TYPES or bool(PREFIXED.match(label)) for label in labels)
        if outside > 0.7 * len(labels):
            return index
        if labels and outside + marked > 0.9 * len(labels):
            found.append(index)
    return found[-1] if found else None


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    layout = find_layout(file)
    form = form_column(layout)
    label = label_column(layout) or max(layout.width - 1, 1)
    documents = Documents(file)
    unlabelled = 0
    split = partial(_cells, separator=layout.separator, width=max(layout.width, 2))
    # A lone cell above a sentence is its id, so only the header of a table is not data.
    for rows in blocks(file, split, lambda cells: True):
        comments = [row.cells[0] for row in rows if len(row.cells) == 1 and row.cells[0][0] == "#"]
        rows = [row for row in rows if len(row.cells) > 1 or row.cells[0][0] != "#"]
        values = comment_values(comments)
        if len(rows) > 1 and len(rows[0].cells) == 1 and layout.width > 2:
            values["sent_id"] = rows.pop(0).cells[0]
        if rows and rows[0].cells[0] == "-DOCSTART-":
            values["newdoc"] = ""
            rows.pop(0)
        document = documents.current(values)
        # A published corpus has one such row, so one in a thousand lines is let through.
        for line, cells in rows:
            if len(cells) <= label or not cells[form]:
                found = f"expected a word and a name label, found only {quoted(' '.join(cells))}."
                unlabelled += 1
                if unlabelled > line // 1000 or len(cells) <= form or not cells[form]:
                    raise file.error(f"{found} Words outside names have the label O.", line)
                file.warn(f"{found} Read as outside any name.", line)
                cells += ["O"] * label
        if rows:
            yield Sentence(
                [row.cells[form] for row in rows],
                entities=as_iob2(composed(row.cells[label]) for row in rows),
                id=values.get("sent_id"),
                text=values.get("text"),
                document=document,
                line=rows[0].line,
            )


def _cells(line: str, separator: str, width: int) -> list[str]:
    if is_comment(line) and (" = " in line or len(line.split()) != width):
        return [line.strip()]
    if "\t" in line or separator in ";,":
        return split_cells(line, "\t" if "\t" in line else separator)
    return line.strip().rsplit(None, width - 1)


class IobWriter(Writer):
    extension = ".iob"
    layers = frozenset({"names"})

    def sentence(self, sentence: Sentence) -> Pieces:
        labels = filled(sentence.entities, len(sentence.forms), "O")
        return (tab_separated(sentence.forms, labels) + "\n\n",)
