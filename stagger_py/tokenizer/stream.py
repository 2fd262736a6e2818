"""Turn a stream of text into sentences, or into stretches to be tokenized elsewhere."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from stagger_py.arrays import ByteArray
from stagger_py.errors import InputError, SettingError
from stagger_py.sentence import Sentence
from stagger_py.tokenizer.characters import clean_form
from stagger_py.tokenizer.splitter import TOKEN_LIMIT, Split
from stagger_py.tokenizer.tables import scanner_for

LONGEST_ABBREVIATION = 40
STRETCH_CHARACTERS = 1 << 16
# An unfinished sentence longer than this is not read again until it has doubled.
_CHEAP_TO_REREAD = 2000


@dataclass(frozen=True, slots=True)
class Stretch:
    """Whole sentences, and as much of the text after them as it takes to know that they are."""

    text: str = ""
    source: str | None = None
    offset: int = 0
    line: int = 1
    starts_paragraph: bool = True
    is_last: bool = False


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
            if len(entry) > LONGEST_ABBREVIATION or not entry[0].isalnum():
                raise SettingError(
                    f'"{entry[:60]}" cannot be an abbreviation: one starts with a letter or digit '
                    f"and has at most {LONGEST_ABBREVIATION} characters."
                )

    def sentences(self, text: str | Iterable[str], source: str | None = None) -> Iterator[Sentence]:
        """The sentences of a text, or of a stream of its pieces, which may be cut anywhere."""
        for stretch, split in self._splits(text, source):
            yield from split.sentences(stretch.offset, source, stretch.line)

    def stretches(self, text: str | Iterable[str], source: str | None = None) -> Iterator[Stretch]:
        """Share out a text between processes, at a fraction of the cost of `sentences`."""
        return (stretch for stretch, _ in self._splits(text, source))

    def sentences_of(self, stretch: Stretch) -> list[Sentence]:
        """The stretch's share of what `sentences` gives for the whole text."""
        return self._split(stretch).sentences(stretch.offset, stretch.source, stretch.line)

    def _split(self, stretch: Stretch) -> Split:
        scanner = scanner_for(self._abbreviations)
        return Split(scanner, stretch.text, stretch.starts_paragraph, stretch.is_last)

    def _splits(
        self, text: str | Iterable[str], source: str | None
    ) -> Iterator[tuple[Stretch, Split]]:
        rest = Stretch(source=source)
        waiting: list[str] = []
        size = 0
        for piece in _short_pieces(text):
            waiting.append(piece)
            size += len(piece)
            if piece and len(rest.text) > max(size, _CHEAP_TO_REREAD):
                continue
            stretch = replace(rest, text=rest.text + "".join(waiting), is_last=not piece)
            waiting, size = [], 0
            split = self._split(stretch)
            if split.count:
                yield stretch, split
            if split.overlong >= 0:
                raise InputError(
                    f"has a token of more than {TOKEN_LIMIT:,} characters, which is the limit. "
                    "Remove it, or check that this is text.",
                    source or "text",
                    stretch.line + stretch.text.count("\n", 0, split.overlong),
                )
            rest = Stretch(
                stretch.text[split.rest :],
                source,
                stretch.offset + split.rest,
                stretch.line + stretch.text.count("\n", 0, split.rest),
                split.rest_starts_paragraph,
            )


def _short_pieces(text: str | Iterable[str]) -> Iterator[str]:
    """Pieces that are not empty, and then an empty one to mark the end."""
    for piece in [text] if isinstance(text, str | bytes) else text:
        if not isinstance(piece, str):
            raise TypeError(f"text must be a string, not {type(piece).__name__}.")
        for start in range(0, len(piece), STRETCH_CHARACTERS):
            yield str(piece[start : start + STRETCH_CHARACTERS])
    yield ""


def token_types(forms: list[str]) -> ByteArray:
    """The `TokenType` of each string, for input that is already tokenized."""
    return scanner_for().types(forms)
