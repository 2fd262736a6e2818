"""`conllu`: the ten columns of Universal Dependencies."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from stagger_py.formats import misc
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.options import NAMED_COLUMNS, ReadOptions, index_of
from stagger_py.formats.rows import (
    Row,
    blocks,
    find_layout,
    layer,
    lemma_layer,
    quoted,
    split_cells,
)
from stagger_py.formats.sources import stem
from stagger_py.formats.writing import (
    Pieces,
    Writer,
    filled,
    one_line,
    running_text,
    tab_separated,
    token_numbers,
)
from stagger_py.sentence import ConlluRest, Sentence

_WIDTH = 10
_XPOS = NAMED_COLUMNS["xpos"]
_RANGE_OR_EMPTY_NODE = re.compile(r"\d{1,9}[-.]\d{1,9}")
_EUKALYPTUS_WORD = re.compile(r"1\d{3}")


@dataclass(slots=True)
class _Rest(ConlluRest):
    ids: Sequence[str]
    # Written back when the sentence's tags are those of another column.
    xpos: Sequence[str]


def comment_values(comments: Iterable[str]) -> dict[str, str]:
    """`sent_id`, `text`, `newdoc` and so on, with the empty string for those without a value."""
    pairs = (comment[1:].partition("=") for comment in comments)
    return {key.strip().removesuffix(" id"): value.strip() for key, _, value in pairs}


class Documents:
    """Follows a file's `newdoc` comments, and names the documents that have no id."""

    def __init__(self, file: TextFile) -> None:
        self._stem = stem(file.name)
        self._count = 0
        self._current: str | None = None

    def current(self, values: dict[str, str]) -> str | None:
        if "newdoc" in values:
            self._count += 1
            self._current = values["newdoc"] or f"{self._stem}-{self._count}"
        return self._current


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    index = _column_index(options.column)
    if index >= _WIDTH:
        raise file.error(f"CoNLL-U has {_WIDTH} columns, so there is no column {index + 1}.")
    layout = find_layout(file)
    # Eukalyptus counts words from 1001, and gives other ids to multiword units.
    is_eukalyptus = layout.column(0)[:1] == ["1001"]
    if is_eukalyptus and index == _XPOS:
        file.warn("looks like Eukalyptus, whose tags are not in XPOS. Read them with --column 6.")
    # Only words in names are marked, so a sentence without marks says nothing by itself.
    has_names = bool(re.search(rf"[\t|]{misc.NAME}", file.head))
    documents = Documents(file)
    comments: list[str] = []
    split = partial(_cells, separator=layout.separator)
    for rows in blocks(file, split, lambda cells: cells[0][:1].isdigit() or cells[0][:1] == "#"):
        words, others = _sort_rows(file, rows, comments, is_eukalyptus)
        if not words:
            continue
        sentence = _sentence(words, comments, others, index)
        values = comment_values(comments)
        sentence.id, sentence.text = values.get("sent_id"), values.get("text")
        sentence.document = documents.current(values)
        sentence.starts_paragraph = "newpar" in values
        sentence.line = rows[0].line
        has_names = has_names or sentence.entities is not None
        if has_names and sentence.entities is None:
            sentence.entities = ["O"] * len(words)
        yield sentence
        comments = []


def _column_index(column: str) -> int:
    return NAMED_COLUMNS.get(column, index_of(column) or 0)


def _cells(line: str, separator: str) -> list[str]:
    cells = line.split("\t")
    if len(cells) == _WIDTH and cells[0].isdigit() and " " not in line and "\xa0" not in line:
        return cells
    if line.lstrip().startswith("#"):
        return [
            line.strip().rstrip(";") if separator == ";" and line.endswith(";;") else line.strip()
        ]
    if len(cells) == 1:
        return split_cells(line, " " if separator == "\t" else separator)
    trimmed = split_cells(line.lstrip(), "\t")
    return trimmed and trimmed + [""] * (min(len(cells), _WIDTH) - len(trimmed))


def _sort_rows(
    file: TextFile, rows: list[Row], comments: list[str], is_eukalyptus: bool
) -> tuple[list[list[str]], dict[int, list[str]]]:
    """Return the words and the lines that are only passed on, and add to `comments`."""
    words: list[list[str]] = []
    others: dict[int, list[str]] = {}
    for line, cells in rows:
        first = cells[0]
        if first.startswith("#"):
            (others.setdefault(len(words), []) if words else comments).append(first)
        elif len(cells) != _WIDTH and not (is_eukalyptus and 5 < len(cells) < _WIDTH):
            raise file.error(
                f"expected {_WIDTH} columns separated by tabs, found {len(cells)}. "
                "If this is not CoNLL-U, name the format with --from.",
                line,
            )
        elif is_eukalyptus and not (_EUKALYPTUS_WORD.fullmatch(first) and cells[1]):
            others.setdefault(len(words), []).append("\t".join(cells))
        elif is_eukalyptus:
            words.append(cells + [""] * (_WIDTH - len(cells)))
        elif not cells[1]:
            raise file.error("the word is missing from column 2.", line)
        elif first == str(len(words) + 1):
            words.append(cells)
        elif _RANGE_OR_EMPTY_NODE.fullmatch(first):
            others.setdefault(len(words), []).append("\t".join(cells))
        else:
            raise file.error(
                f"expected word number {len(words) + 1}, found {quoted(first)}. "
                "Check that blank lines stand between sentences, and only there.",
                line,
            )
    if others and not words and not is_eukalyptus:
        raise file.error("the sentence has no words.", rows[0].line)
    return words, others


def _sentence(
    words: list[list[str]], comments: list[str], others: dict[int, list[str]], index: int
) -> Sentence:
    columns = [filled(column, len(words)) for column in zip(*words, strict=True)]
    ids, forms, lemmas, upos, xpos, feats, heads, relations, graphs, attributes = columns
    sentence = Sentence(list(forms), lemmas=lemma_layer(lemmas, forms), upos=layer(upos))
    sentence.tags = sentence.upos if index == NAMED_COLUMNS["upos"] else layer(columns[index])
    if feats.count("_") < len(feats):
        sentence.feats = ["" if cell == "_" else cell for cell in feats]
    sentence.spaces_after = [misc.NO_SPACE not in cell for cell in attributes]
    attributes = misc.take_attributes(sentence, attributes)
    rest = list(zip(heads, relations, graphs, attributes, strict=True))
    sentence.conllu = _Rest(comments, rest, others, ids, xpos)
    return sentence


class ConlluWriter(Writer):
    extension = ".conllu"
    layers = frozenset({"lemma", "ud", "names", "confidence"})

    def document(self, sentence: Sentence) -> str | None:
        # A sentence that was read from CoNLL-U has its own `newdoc` comment.
        return sentence.document if sentence.conllu is None else None

    def open_document(self, document: str | None) -> str:
        return "" if document is None else f"# newdoc id = {one_line(document)}\n"

    def sentence(self, sentence: Sentence) -> Pieces:
        rows = tab_separated(*self._columns(sentence))
        rest = sentence.conllu
        if rest is None:
            before = "# newpar\n" if sentence.starts_paragraph else ""
            after = f"# text = {running_text(sentence)}\n{rows}\n\n"
        else:
            values = comment_values(rest.comments)
            before = "".join([comment + "\n" for comment in rest.comments])
            after = "" if "text" in values else f"# text = {_surface_text(sentence, rest)}\n"
            after += _with_other_lines(rows, rest) + "\n\n"
            if "sent_id" in values:
                return (before + after,)
        if sentence.id:
            return (f"{before}# sent_id = {'_'.join(sentence.id.split())}\n{after}",)
        return before + "# sent_id = ", "\n" + after

    def _columns(self, sentence: Sentence) -> list[Sequence[str]]:
        length = len(sentence.forms)
        rest = sentence.conllu
        blank = ["_"] * length
        syntax: list[Sequence[str]] = [blank, blank, blank]
        if rest is not None:
            *syntax, kept = zip(*rest.columns, strict=True)
            attributes = list(kept)
        elif sentence.spaces_after is not None:
            attributes = ["_" if space else misc.NO_SPACE for space in sentence.spaces_after]
        else:
            attributes = blank.copy()
        columns = [
            rest.ids if isinstance(rest, _Rest) else token_numbers(length),
            sentence.forms,
            filled(sentence.lemmas, length),
            filled(sentence.upos, length),
            rest.xpos if isinstance(rest, _Rest) else blank,
            filled(sentence.feats, length),
            *syntax,
            misc.with_attributes(sentence, attributes),
        ]
        if sentence.tags is not None and sentence.tags is not sentence.upos:
            index = _column_index(self.column)
            # A number counts the columns of the file that was read, which may not be CoNLL-U.
            is_ours = self.column in NAMED_COLUMNS or (rest is not None and 1 < index < _WIDTH - 1)
            columns[index if is_ours else _XPOS] = filled(sentence.tags, length)
        return columns


def _with_other_lines(rows: str, rest: ConlluRest) -> str:
    if not rest.other_lines:
        return rows
    lines = []
    for index, row in enumerate([*rows.split("\n"), ""]):
        lines += [*rest.other_lines.get(index, ()), row]
    return "\n".join(lines[:-1])


def _surface_text(sentence: Sentence, rest: ConlluRest) -> str:
    """The sentence's text, in which a multiword token stands for its words."""
    parts = []
    covered = 0
    for index, form in enumerate(sentence.forms):
        attributes = rest.columns[index][-1]
        is_covered = index < covered
        for line in rest.other_lines.get(index, ()):
            if multiword := re.match(r"\d+-(\d{1,9})\t([^\t]*)\t(.*)", line):
                covered, form, attributes = int(multiword[1]), multiword[2], multiword[3]
        if not is_covered:
            parts.append(form if misc.NO_SPACE in attributes else form + " ")
    return one_line("".join(parts)).rstrip(" ")
