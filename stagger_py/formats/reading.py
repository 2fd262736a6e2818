"""Read any input as sentences."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING

from stagger_py.formats.decoding import TextFile, open_text
from stagger_py.formats.entities import with_outside_labels
from stagger_py.formats.limits import MAX_SENTENCE_TOKENS, MAX_TOKEN_CHARACTERS
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.sources import Source, find_inputs, stem
from stagger_py.formats.spellings import with_canonical_tags
from stagger_py.formats.text import Passage
from stagger_py.sentence import Sentence

if TYPE_CHECKING:
    from stagger_py.tokenizer import Tokenizer

_LAYERED_FORMATS = ("conll", "xml", "sgml", "vrt", "jsonl")
_LAYERS = {"upos": "upos", "lemma": "lemmas", "feats": "feats"}


class Input:
    """An open file of known format. Either of its methods can be used, once."""

    def __init__(self, file: TextFile, options: ReadOptions) -> None:
        self._file = file
        self._options = options
        self.name = file.name
        self.format = options.format or self._detect()
        if self.format == "tsv" and (options.text_field or options.id_field):
            self.format = "csv"
        self._module = import_module(f"stagger_py.formats.{self.format}")
        # Whether the file holds text that is yet to be tokenized.
        self.is_raw: bool = self.format in ("text", "csv") or (
            self.format == "jsonl" and self._module.holds_raw_text(file, options)
        )

    def _detect(self) -> str:
        from stagger_py.formats.detection import detect

        return detect(self._file, self._options)

    def passages(self) -> Iterator[Passage]:
        """The text of a raw input."""
        passages: Iterator[Passage] = self._module.passages(self._file, self._options)
        return passages

    def sentences(self) -> Iterator[Sentence]:
        if self.is_raw:
            return self._tokenized()
        sentences = self._completed(self._module.read(self._file, self._options))
        if self.format in ("conllu", "xml", "sgml", "vrt"):
            sentences = with_outside_labels(sentences)
        is_suc_column = self._options.column == "xpos" or self._options.column_index is not None
        return with_canonical_tags(sentences) if is_suc_column else sentences

    def _tokenized(self) -> Iterator[Sentence]:
        from stagger_py.tokenizer import Tokenizer

        tokenizer = self._options.tokenizer or Tokenizer()
        for pieces, document, line in self.passages():
            for sentence in tokenizer.sentences(pieces, self.name):
                sentence.source = self.name
                sentence.document = document
                sentence.line = line or sentence.line
                yield sentence

    def _completed(self, sentences: Iterator[Sentence]) -> Iterator[Sentence]:
        from stagger_py.formats.rows import suc_document, too_long

        layer = self._layer_for_tags()
        suc_file = suc_document(stem(self.name))
        for sentence in sentences:
            if len(sentence.forms) > MAX_SENTENCE_TOKENS:
                raise too_long(self._file, sentence.line)
            if max(map(len, sentence.forms)) > MAX_TOKEN_CHARACTERS:
                raise self._file.error(
                    f"a token of this sentence is longer than the limit of "
                    f"{MAX_TOKEN_CHARACTERS:,} characters. Check that the format is {self.format}.",
                    sentence.line,
                )
            sentence.source = self.name
            if sentence.document is None:
                sentence.document = (sentence.id and suc_document(sentence.id)) or suc_file
            if layer:
                sentence.tags = getattr(sentence, layer)
            yield sentence

    def _layer_for_tags(self) -> str | None:
        """What `column` picks in the formats that have several layers but not CoNLL-U's columns."""
        column = self._options.column
        is_numbered = self._options.column_index is not None and self.format in ("conll", "vrt")
        if column == "xpos" or is_numbered or self.format not in _LAYERED_FORMATS:
            return None
        if column not in _LAYERS:
            raise self._file.error(
                f"{self.format} has no column {column}. Choose from xpos, {', '.join(_LAYERS)}."
            )
        return _LAYERS[column]


@contextmanager
def open_input(source: Source, options: ReadOptions | None = None) -> Iterator[Input]:
    """Open one file and find its format."""
    options = options or ReadOptions()
    with open_text(source, options.encoding) as file:
        yield Input(file, options)


def read(
    source: Source | Iterable[Source],
    format: str | None = None,
    *,
    column: str = "xpos",
    encoding: str | None = None,
    tokenizer: "Tokenizer | None" = None,
    text_field: str | None = None,
    id_field: str | None = None,
) -> Iterator[Sentence]:
    """Stream the sentences of files, folders or zip files, or of standard input for "-".

    Format and encoding are detected for each file unless given. `column` picks what goes in
    `Sentence.tags`. `text_field` and `id_field` name a table's columns or JSON fields.
    """
    options = ReadOptions(format, str(column), encoding, tokenizer, text_field, id_field)
    return _read_all(find_inputs(source), options)


def _read_all(names: list[str], options: ReadOptions) -> Iterator[Sentence]:
    for name in names:
        with open_input(name, options) as opened:
            for sentence in opened.sentences():
                if opened.is_raw and len(names) > 1:
                    sentence.document = sentence.document or name
                yield sentence
