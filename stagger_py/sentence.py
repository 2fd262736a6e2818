"""Sentences and tokens: the plain data that readers, taggers and writers pass on."""

from collections.abc import Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass, field, fields
from enum import IntEnum
from operator import attrgetter
from typing import NamedTuple, TypeVar, overload

# A word is analysed once for each batch that it is in, so larger batches are faster.
BATCH_TOKENS = 60_000

# Tags with their probabilities, the likeliest first.
Alternatives = tuple[tuple[str, float], ...]


class TokenType(IntEnum):
    """What a token looks like. Saved models depend on the numbers."""

    LATIN = 0
    OTHER_SCRIPT = 1
    NUMBER = 2
    SENTENCE_FINAL = 3
    DASH = 4
    SYMBOL = 5
    URL = 6
    EMAIL = 7
    HASHTAG = 8
    MENTION = 9
    EMOTICON = 10
    EMOJI = 11


class Token(NamedTuple):
    """One token's row of a sentence. What has not been read or predicted is None."""

    form: str
    tag: str | None = None
    lemma: str | None = None
    upos: str | None = None
    feats: str | None = None
    entity: str | None = None
    start: int | None = None
    end: int | None = None
    known: bool | None = None
    confidence: float | None = None
    alternatives: Alternatives | None = None
    type: TokenType | None = None
    space_after: bool | None = None
    id: str | None = None


@dataclass(slots=True)
class ConlluRest:
    """What a CoNLL-U sentence holds besides our layers, kept to be written back unchanged."""

    comments: list[str]
    # HEAD, DEPREL, DEPS and MISC of each token.
    columns: list[tuple[str, str, str, str]]
    # Multiword tokens and empty nodes, by the index of the token that they precede.
    other_lines: dict[int, list[str]]


@dataclass(slots=True)
class Sentence(Sequence[Token]):
    """A sequence of tokens, stored by column so that bulk tagging makes no object per token.

    A column is None when the sentence lacks that layer, and otherwise as long as `forms`.
    """

    forms: list[str]
    # In a corpus, a tag may be a partial label: see `tagset.Tagset.compatible`.
    tags: Sequence[str | None] | None = None
    lemmas: Sequence[str | None] | None = None
    upos: Sequence[str | None] | None = None
    # As in CoNLL-U, but the empty string when a token has no features.
    feats: Sequence[str | None] | None = None
    # IOB2 labels: B-PER, I-PER, O.
    entities: Sequence[str | None] | None = None
    # Character offsets into the text that was tokenized.
    starts: Sequence[int] | None = None
    ends: Sequence[int] | None = None
    # Whether the word is in the model's training data or lexicon.
    known: Sequence[bool] | None = None
    confidences: Sequence[float] | None = None
    alternatives: Sequence[Alternatives] | None = None
    types: Sequence[TokenType] | None = None
    spaces_after: Sequence[bool] | None = None
    token_ids: Sequence[str | None] | None = None

    id: str | None = None
    text: str | None = None
    # Set on every sentence of a document, not only on its first.
    document: str | None = None
    starts_paragraph: bool = False
    conllu: ConlluRest | None = None
    # Where the sentence was read, for error messages.
    source: str | None = field(default=None, compare=False)
    line: int | None = field(default=None, compare=False)

    def copy(self) -> "Sentence":
        """A shallow copy: the columns are shared until they are replaced."""
        return Sentence(*_all_fields(self))

    def _columns(self) -> tuple[Sequence[object] | None, ...]:
        return (
            self.forms,
            self.tags,
            self.lemmas,
            self.upos,
            self.feats,
            self.entities,
            self.starts,
            self.ends,
            self.known,
            self.confidences,
            self.alternatives,
            self.types,
            self.spaces_after,
            self.token_ids,
        )

    def __len__(self) -> int:
        return len(self.forms)

    def __iter__(self) -> Iterator[Token]:
        missing = [None] * len(self.forms)
        columns = [missing if column is None else column for column in self._columns()]
        return map(Token._make, zip(*columns, strict=True))

    @overload
    def __getitem__(self, index: int) -> Token: ...
    @overload
    def __getitem__(self, index: slice) -> list[Token]: ...
    def __getitem__(self, index: int | slice) -> Token | list[Token]:
        if isinstance(index, slice):
            return list(self)[index]
        return Token._make(None if column is None else column[index] for column in self._columns())


_all_fields = attrgetter(*(field.name for field in fields(Sentence)))
_Sentence = TypeVar("_Sentence", bound=Sized)


def in_batches(
    sentences: Iterable[_Sentence], tokens: int = BATCH_TOKENS
) -> Iterator[list[_Sentence]]:
    """Group a stream of sentences into lists of about this many tokens."""
    batch: list[_Sentence] = []
    size = 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence) + 1
        if size >= tokens:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
