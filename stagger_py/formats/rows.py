"""What the formats with a token on each line share: blocks, cells, headers and titles."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from stagger_py.errors import InputError
from stagger_py.formats.decoding import TextFile, composed
from stagger_py.formats.limits import MAX_SENTENCE_TOKENS

MISSING = ("", "_")
_FORM_HEADINGS = {"form", "word", "words", "token", "tokens", "wordform", "ord", "ordform", "text"}
_OTHER_HEADINGS = {
    *("tag", "tags", "pos", "xpos", "upos", "msd", "postag", "label", "ner", "entity"),
    *("tagg", "ordklass", "lemma", "id"),
}


class Row(NamedTuple):
    line: int
    cells: list[str]


class Layout(NamedTuple):
    """How a file's lines divide into cells."""

    # A tab, a semicolon or a comma, or a space for any run of blanks.
    separator: str
    # The commonest number of cells, not counting empty ones at the end.
    width: int
    # The cells of the first lines, without comments and header.
    sample: list[list[str]]

    def column(self, index: int) -> list[str]:
        return [cells[index] for cells in self.sample if index < len(cells)]


def is_comment(line: str) -> bool:
    """`#` and `#fika` are tokens, and so is `# MID` in a file with spaces for tabs."""
    return line.startswith("#") and "\t" not in line and (" = " in line or line.count(" ") > 1)


def is_header(cells: Sequence[str]) -> bool:
    names = {cell.lower() for cell in cells}
    return bool(names & _FORM_HEADINGS and names & _OTHER_HEADINGS)


def split_cells(line: str, separator: str) -> list[str]:
    """Trimmed cells, without the empty ones at the end."""
    if separator == " ":
        return line.split()
    if separator == "\t":
        cells = line.split("\t")
    elif '"' in line:
        # Spreadsheets quote a cell that holds the separator or a quotation mark.
        found = re.findall(
            f'(?:^|{separator})(?:"((?:[^"]|"")+)"(?={separator}|$)|([^{separator}]*))', line
        )
        cells = [bare or quoted.replace('""', '"') for quoted, bare in found]
    else:
        cells = line.split(separator)
    if line.startswith(separator) and separator != "\t" and not cells[1] and any(cells):
        cells[:2] = [separator]
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def find_layout(file: TextFile) -> Layout:
    lines = [line for line in file.head_lines if not is_comment(line)][:500]
    rows = [line for line in lines if not line.startswith("#")] or lines
    separator = next(
        (mark for mark in "\t;," if sum(mark in line for line in rows) > _needed(mark, rows)), " "
    )
    sample = [cells for line in rows if (cells := split_cells(line, separator))]
    widths = Counter(map(len, sample))
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    headers = [index for index, cells in enumerate(sample[:3]) if is_header(cells)]
    return Layout(separator, width, sample[headers[0] + 1 :] if headers else sample)


def _needed(separator: str, rows: list[str]) -> float:
    return len(rows) * (0.3 if separator == "\t" else 0.7)


def blocks(
    file: TextFile, split: Callable[[str], list[str]], is_data: Callable[[list[str]], bool]
) -> Iterator[list[Row]]:
    """The rows between blank lines, without a header or title at the top of the file."""
    rows: list[Row] = []
    for row in _without_heading(
        file, map(Row._make, enumerate(map(split, file.lines()), 1)), is_data
    ):
        if row.cells:
            rows.append(row)
            if len(rows) > MAX_SENTENCE_TOKENS:
                raise too_long(file, rows[0].line)
        elif rows:
            yield rows
            rows = []
    if rows:
        yield rows


def _without_heading(
    file: TextFile, rows: Iterator[Row], is_data: Callable[[list[str]], bool]
) -> Iterator[Row]:
    top: list[Row] = []
    for row in rows:
        if row.cells or (top and top[-1].cells):
            top.append(row)
        if len(top) == 6:
            break
    start = next((i + 1 for i, row in enumerate(top[:5]) if is_header(row.cells)), 0)
    if start and any(row.cells and is_data(row.cells) for row in top[: start - 1]):
        start = 0
    if not start and len(top) > 1 and not is_data(top[0].cells):
        # A lone word straight above the others is more likely a row that lacks its tag.
        stands_out = not top[1].cells or " " in " ".join(top[0].cells)
        start = int(stands_out and any(row.cells and is_data(row.cells) for row in top[1:3]))
    for line, cells in top[:start]:
        if cells:
            file.warn(f"skipped {quoted(' '.join(cells))} as a heading.", line)
    yield from top[start:]
    yield from rows


def too_long(file: TextFile, line: int | None) -> InputError:
    return file.error(
        f"the sentence is longer than the limit of {MAX_SENTENCE_TOKENS:,} tokens. "
        "Mark where sentences end.",
        line,
    )


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def layer(cells: Iterable[str]) -> list[str | None] | None:
    """A column of annotations, composed, or None if the sentence has none."""
    values = [None if cell in MISSING else composed(cell) for cell in cells]
    return values if any(values) else None


def lemma_layer(cells: Sequence[str], forms: Sequence[str]) -> list[str | None] | None:
    """As `layer`, but among other lemmas `_` is the lemma of the token `_`."""
    lemmas = layer(cells)
    if lemmas and "_" in forms:
        return [
            lemma or ("_" if form == "_" else None)
            for lemma, form in zip(lemmas, forms, strict=True)
        ]
    return lemmas


def suc_document(identifier: str) -> str | None:
    """`ac01` for the ids `ac01`, `ac01b` and `ac01b-030:2328`: one of SUC's 500 files."""
    return identifier[:4] if re.match(r"[a-k][a-z]\d\d[a-z]?(?:-\d|$)", identifier) else None
