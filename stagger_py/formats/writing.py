"""What all writers share: batches are drafted anywhere, then numbered and joined in order."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

from stagger_py.formats.options import WRITE_FORMATS, check_format
from stagger_py.formats.sources import COMPRESSORS, Source
from stagger_py.output_file import atomic_output, check_output
from stagger_py.sentence import Sentence, in_batches

# A sentence's text, cut at each place where its number goes.
Pieces = Sequence[str]
# The document and the text of each sentence in a batch.
Draft = list[tuple[str | None, Pieces]]


class Writer:
    """Turns sentences into text. It has no state, so batches can be drafted in other processes."""

    extension = ".txt"
    # Which of "lemma", "ud", "names" and "confidence" the format can hold.
    layers: frozenset[str] = frozenset()
    header = ""
    footer = ""
    first_number = 1
    numbers_each_document = False

    def __init__(self, column: str = "xpos") -> None:
        # Which of CoNLL-U's columns the tags are.
        self.column = column

    def sentence(self, sentence: Sentence) -> Pieces:
        raise NotImplementedError

    def document(self, sentence: Sentence) -> str | None:
        return sentence.document

    def open_document(self, document: str | None) -> str:
        return ""

    def close_document(self) -> str:
        return ""

    def draft(self, sentences: Iterable[Sentence]) -> Draft:
        """Do the work that needs no knowledge of earlier batches, which is nearly all."""
        return [(self.document(each), self.sentence(each)) for each in sentences if each.forms]

    def assemble(self, drafts: Iterable[Draft]) -> Iterator[str]:
        """A whole file, a batch at a time."""
        parts = [self.header]
        number = self.first_number
        current: str | None = None
        started = False
        for draft in drafts:
            for document, pieces in draft:
                if document != current or not started:
                    parts += self.close_document() if started else "", self.open_document(document)
                    current, started = document, True
                    number = self.first_number if self.numbers_each_document else number
                parts.append(pieces[0] if len(pieces) == 1 else str(number).join(pieces))
                number += 1
            yield "".join(parts)
            parts = []
        yield "".join([*parts, self.close_document() if started else "", self.footer])

    def render(self, sentences: Iterable[Sentence]) -> str:
        """A whole file."""
        return "".join(self.assemble([self.draft(sentences)]))


def writer_for(format: str, *, column: str = "xpos") -> Writer:
    """The writer of a format. `column` says which of CoNLL-U's columns the tags are."""
    check_format(format, WRITE_FORMATS)
    module = import_module(f"stagger_py.formats.{format}")
    writer: Writer = getattr(module, f"{format.capitalize()}Writer")(column)
    return writer


def write(
    sentences: Iterable[Sentence], target: Source, format: str = "conllu", *, column: str = "xpos"
) -> None:
    """Write sentences to a file, whole or not at all, or to standard output for "-"."""
    if isinstance(sentences, Sentence | str):
        raise TypeError("expected a list of Sentences first, and then the name of a file.")
    writer = writer_for(format, column=column)
    write_text(writer.assemble(map(writer.draft, in_batches(sentences))), target)


def write_text(pieces: Iterable[str], target: Source) -> None:
    """Write UTF-8, compressed if the name ends in .gz, .bz2 or .xz."""
    with ExitStack() as stack:
        if os.fspath(target) != "-":
            check_output(target)
            file = stack.enter_context(atomic_output(target))
            if compressor := COMPRESSORS.get(Path(target).suffix):
                module = import_module(compressor)
                # Without the temporary file's name and the time, equal text gives equal bytes.
                is_gzip = compressor == "gzip"
                packer = (
                    module.GzipFile("", "wb", 6, file, 0) if is_gzip else module.open(file, "wb")
                )
                file = stack.enter_context(packer)
        elif hasattr(sys.stdout, "buffer"):
            sys.stdout.flush()
            file = sys.stdout.buffer
        else:
            # A notebook's standard output takes only text.
            sys.stdout.writelines(pieces)
            return
        for piece in pieces:
            file.write(piece.encode("utf-8", "backslashreplace"))
            if os.fspath(target) == "-":
                file.flush()


def filled(column: Sequence[str | None] | None, length: int, missing: str = "_") -> Sequence[str]:
    """A column with something in every cell."""
    if column is None:
        return [missing] * length
    return column if all(column) else [cell or missing for cell in column]  # type: ignore[return-value]


def one_line(text: str) -> str:
    return text.replace("\t", " ").replace("\n", " ").replace("\r", " ")


_NUMBERS = [str(number) for number in range(1, 257)]


def token_numbers(length: int) -> list[str]:
    return _NUMBERS[:length] if length <= len(_NUMBERS) else list(map(str, range(1, length + 1)))


def running_text(sentence: Sentence) -> str:
    """A sentence's text on one line."""
    if sentence.text and sentence.text.isprintable():
        return sentence.text
    if sentence.spaces_after is None:
        return one_line(" ".join(sentence.forms))
    pairs = zip(sentence.forms, sentence.spaces_after, strict=True)
    return one_line("".join([form + " " if space else form for form, space in pairs])).rstrip(" ")
