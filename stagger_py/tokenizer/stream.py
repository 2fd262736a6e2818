"""Turn a stream of text into sentences, or into stretches to be tokenized elsewhere."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from stagger_py.arrays import ByteArray
from stagger_py.errors import InputError, SettingError
from stagger_py.sentence import Sentence
from stagger_py.tokenizer.characters import clean_form
from stagger_py.tokenizer.splitter import TOKEN_LIMIT, Split
from stagger_py.tokenizer.tables import abbreviated_words, scanner_for

LONGEST_ABBREVIATION = 40
_MOST_PARTS = 5
STRETCH_CHARACTERS = 1 << 16
_PLAIN_SENTENCE_END = r" ([a-zåäö]{4,30})\.(?=[ \n]{1,2}[A-ZÅÄÖ][a-zåäö])"


@dataclass(frozen=True, slots=True)
class Stretch:
    """Whole sentences, and as much of the text after them as it takes to know that they are."""

    text: str = ""
    source: str | None = None
    offset: int = 0
    line: int = 1
    starts_paragraph: bool = True
    is_last: bool = False

    def extended(self, pieces: Iterator[str], characters: int) -> "Stretch":
        """With at least this much more text, or else all that there is."""
        parts = [self.text]
        for piece in pieces:
            parts.append(piece)
            characters -= len(piece)
            if characters <= 0:
                return replace(self, text="".join(parts))
        return replace(self, text="".join(parts), is_last=True)

    def after(self, cut: int, starts_paragraph: bool) -> "Stretch":
        line = self.line + self.text.count("\n", 0, cut)
        return Stretch(
            self.text[cut:], self.source, self.offset + cut, line, starts_paragraph, self.is_last
        )


class Tokenizer:
    """Splits Swedish text into sentences and tokens.

    `abbreviations` are added to the built-in ones, as they are written: "forts.", "a a".
    """

    def __init__(self, abbreviations: Iterable[str] = ()) -> None:
        if isinstance(abbreviations, str):
            raise TypeError("abbreviations must be a list of strings, not one string.")
        entries = {" ".join(clean_form(entry).lower().split()) for entry in abbreviations}
        self._abbreviations = tuple(sorted(entries - {""}))
        for entry in self._abbreviations:
            is_long = len(entry) > LONGEST_ABBREVIATION or len(entry.split()) > _MOST_PARTS
            if is_long or entry.isdigit() or not entry[0].isalnum():
                raise SettingError(
                    f'"{entry[:60]}" cannot be an abbreviation: one starts with a letter or digit, '
                    f"is no number, and has at most {LONGEST_ABBREVIATION} characters and "
                    f"{_MOST_PARTS} parts."
                )

    def sentences(self, text: str | Iterable[str], source: str | None = None) -> Iterator[Sentence]:
        """The sentences of a text, or of a stream of its pieces, which may be cut anywhere."""
        rest = Stretch(source=source)
        pieces = _short_pieces(text)
        while not rest.is_last:
            # An unfinished sentence is not read again until it has doubled.
            stretch = rest.extended(pieces, len(rest.text))
            split = self._split(stretch)
            yield from split.sentences(stretch.offset, source, stretch.line)
            rest = stretch.after(split.rest, split.rest_starts_paragraph)

    def stretches(self, text: str | Iterable[str], source: str | None = None) -> Iterator[Stretch]:
        """Divide a text for `sentences_of`, mostly without having to tokenize it."""
        rest = Stretch(source=source)
        pieces = _short_pieces(text)
        while True:
            stretch = rest.extended(pieces, max(len(rest.text), STRETCH_CHARACTERS))
            if stretch.is_last:
                yield stretch
                return
            if cut := self._sure_sentence_end(stretch.text):
                yield replace(stretch, text=stretch.text[:cut], is_last=True)
                rest = stretch.after(cut, starts_paragraph=False)
            else:
                split = self._split(stretch)
                yield stretch
                rest = stretch.after(split.rest, split.rest_starts_paragraph)

    def sentences_of(self, stretch: Stretch) -> list[Sentence]:
        """The stretch's share of what `sentences` gives for the whole text."""
        return self._split(stretch).sentences(stretch.offset, stretch.source, stretch.line)

    def _split(self, stretch: Stretch) -> Split:
        scanner = scanner_for(self._abbreviations)
        split = Split(scanner, stretch.text, stretch.starts_paragraph, stretch.is_last)
        if split.overlong >= 0:
            raise InputError(
                f"has a token of more than {TOKEN_LIMIT:,} characters, which is the limit. "
                "Remove it, or check that this is text.",
                stretch.source or "text",
                stretch.line + stretch.text.count("\n", 0, split.overlong),
            )
        return split

    def _sure_sentence_end(self, text: str) -> int | None:
        """A place near the end where a sentence ends whatever came before."""
        abbreviated = abbreviated_words(self._abbreviations)
        matches = re.compile(_PLAIN_SENTENCE_END).finditer(text, len(text) * 15 // 16)
        return next((match.end() for match in matches if match[1] not in abbreviated), None)


def _short_pieces(text: str | Iterable[str]) -> Iterator[str]:
    for piece in [text] if isinstance(text, str | bytes) else text:
        if not isinstance(piece, str):
            raise TypeError(f"text must be a string, not {type(piece).__name__}.")
        for start in range(0, len(piece), STRETCH_CHARACTERS // 4):
            yield piece[start : start + STRETCH_CHARACTERS // 4]


def token_types(forms: list[str]) -> ByteArray:
    """The `TokenType` of each string, for input that is already tokenized."""
    return scanner_for(()).types(forms)
