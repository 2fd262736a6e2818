"""`csv`: raw text in one column of a table, with commas, semicolons or tabs between columns."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from stagger_py.formats.decoding import TextFile, composed
from stagger_py.formats.layout import TOP_LINES, trimmed
from stagger_py.formats.limits import MAX_LINE_CHARACTERS
from stagger_py.formats.options import ID_FIELDS, TEXT_FIELDS, ReadOptions, index_of
from stagger_py.formats.rows import quoted
from stagger_py.formats.text import Passage


class Table(NamedTuple):
    separator: str
    # In lower case, and empty if there is none.
    header: list[str]
    # How many lines that are not blank come before the first row.
    top: int
    width: int


def find_table(file: TextFile, names: Sequence[str]) -> Table | None:
    """The table whose header has one of these names."""
    wanted = {composed(name).lower() for name in names}
    for top, line in enumerate(file.head_lines[:TOP_LINES], 1):
        for separator in sorted("\t;,", key=line.count, reverse=True):
            header = [composed(cell).strip().lower() for cell in _split(line, separator)]
            if not wanted.isdisjoint(header):
                # Trimming has taken the tab after the nameless index column that pandas writes.
                header[:0] = [""] if f"\n\t{line}" in "\n" + file.head else []
                return Table(separator, trimmed(header), top, len(trimmed(header)))
    return None


def headerless_table(file: TextFile) -> Table:
    """The table that the first lines make with the separator that divides them most evenly."""
    lines = file.head_lines[:20]

    def evenness(separator: str) -> int:
        widths = [len(_split(line, separator)) for line in lines]
        return widths.count(widths[0]) if widths[0] > 1 else 0

    separator = max("\t;,", key=evenness)
    return Table(separator, [], 0, len(_split(lines[0], separator)))


def _split(line: str, separator: str) -> list[str]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def passages(file: TextFile, options: ReadOptions) -> Iterator[Passage]:
    if not any(file.head_lines):
        return
    names = [
        name for name in (options.text_field, options.id_field) if name and index_of(name) is None
    ]
    table = find_table(file, names or (*TEXT_FIELDS, *ID_FIELDS)) or headerless_table(file)
    text = _column(file, table, options.text_field, TEXT_FIELDS, "--text-field")
    row_id = _column(file, table, options.id_field, ID_FIELDS, "--id-field")
    if text is None:
        raise file.error(
            f"cannot tell which column holds the text. The first line is "
            f"{quoted(file.head_lines[0])}. Give its name or number with --text-field."
        )
    for count, (number, cells) in enumerate(_rows(file, table), 1):
        if len(cells) < table.width or any(map(str.strip, cells[table.width :])):
            raise file.error(
                f"expected {table.width} columns, found {len(cells)}. Text that holds the "
                "separator or a line end must stand in quotation marks.",
                number,
            )
        document = "" if row_id is None else cells[row_id].strip()
        yield Passage([cells[text]], document or str(count), number)


def _column(
    file: TextFile, table: Table, given: str | None, usual: Sequence[str], option: str
) -> int | None:
    for name in [composed(given).lower()] if given else usual:
        if name in table.header:
            return table.header.index(name)
    index = index_of(given or "")
    if given and (index is None or index >= table.width):
        first = ", ".join(table.header) or file.head_lines[0]
        raise file.error(
            f'there is no column "{given}" in {quoted(first)}. Name the right one with {option}.'
        )
    return index


def _rows(file: TextFile, table: Table) -> Iterator[tuple[int, list[str]]]:
    """Each row that is not empty, with the number of its first line."""
    lines = enumerate(file.lines(), 1)
    top = list(islice((number for number, line in lines if line.strip()), table.top))
    split = _tab_rows if table.separator == "\t" else _quoted_rows
    rows = split(file, (line for _, line in lines), max(top, default=0) + 1, table)
    return (row for row in rows if any(map(str.strip, row[1])))


def _quoted_rows(
    file: TextFile, lines: Iterable[str], first: int, table: Table
) -> Iterator[tuple[int, list[str]]]:
    ended = (line.rstrip() + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=table.separator, skipinitialspace=True, strict=True)
    number = first
    try:
        for cells in reader:
            yield number, cells
            number = first + reader.line_num
    except csv.Error as error:
        raise file.error(
            f"the row's quotation marks don't match ({error}). In quoted text, each is doubled.",
            number,
        ) from None


def _tab_rows(
    file: TextFile, lines: Iterable[str], first: int, table: Table
) -> Iterator[tuple[int, list[str]]]:
    """Some programs quote between tabs and others don't, so a quote never swallows a whole row."""
    held: list[str] = []
    tabs = quotes = length = 0
    is_open = False
    for number, line in enumerate(chain(lines, ["\t" * table.width]), first):
        goes_on = is_open and quotes % 2 and tabs + line.count("\t") < table.width
        if held and not (goes_on and length < MAX_LINE_CHARACTERS):
            yield number - len(held), _tab_cells("\n".join(held), table.width)
            held, tabs, quotes, length, is_open = [], 0, 0, 0, False
        held.append(line)
        tabs, quotes = tabs + line.count("\t"), quotes + line.count('"')
        length += len(line) + 1
        is_open = is_open or line.startswith('"') or '\t"' in line


def _tab_cells(row: str, width: int) -> list[str]:
    cells = row.split("\t")
    if any(cells[width:]):
        return _split(row, "\t") if "\n" not in row else cells
    return [
        cell.strip()[1:-1].replace('""', '"') if re.fullmatch('"(?:[^"]|"")*+" *', cell) else cell
        for cell in cells
    ]
