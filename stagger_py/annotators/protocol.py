"""What every layer above the tags offers, and what it works from."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import add
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import BoolArray, IntArray
from stagger_py.engines import Engine
from stagger_py.lexicon import Lattice, TagFilter, WordMap
from stagger_py.model_file import Tree
from stagger_py.tagset import Tagset, word_class

_Item = TypeVar("_Item")
_WORDS_PER_CELL = 100
_BREAKS = re.compile("[\\x00-\\x1f\\x85\\u2028\\u2029\\ud800-\\udfff]")


@dataclass(frozen=True, eq=False)
class Pairs:
    """The distinct pairs of word and tag in a batch, so that each is worked on once."""

    # The pair of each token.
    ids: IntArray
    words: IntArray
    tags: IntArray
    keys: list[str]
    # The keys with their tags: see `marked`.
    marked: list[str]


@dataclass(frozen=True, eq=False)
class Tagged:
    """A batch of sentences with a tag index for each token."""

    sentences: list[list[str]]
    lattice: Lattice
    tags: IntArray
    tag_filter: TagFilter
    engine: Engine

    @cached_property
    def pairs(self) -> Pairs:
        width = np.int64(len(self.tag_filter.tagset))
        codes, ids = np.unique(self.lattice.words.ids * width + self.tags, return_inverse=True)
        words, tags = (part.astype(np.int32) for part in np.divmod(codes, width))
        keys = picked(self.lattice.keys, words)
        return Pairs(ids.astype(np.int32), words, tags, keys, marked(tags, keys))


class Annotator(Protocol):
    def annotate(self, tagged: Tagged) -> Mapping[str, Sequence[str]]:
        """Columns of `Sentence` by name, each with a value for every token of the batch."""

    def to_tree(self) -> Tree: ...


def marked(tags: IntArray, texts: Iterable[str]) -> list[str]:
    """Each text behind a character that stands for its tag, as a key for a `WordMap`."""
    return list(map(add, map(chr, tags.tolist()), texts))


def picked(items: Sequence[_Item], indices: NDArray[np.integer[Any]]) -> list[_Item]:
    return list(map(items.__getitem__, indices.tolist()))


def items_of(words: WordMap) -> Iterator[tuple[str, int]]:
    """Cut short, since a forged map of a few cells can spell endlessly many words."""
    return islice(words.items(), _WORDS_PER_CELL * len(words.cells))


def name_tags(tagset: Tagset) -> BoolArray:
    """Whether each tag is SUC's or UD's for proper names."""
    return np.array([word_class(tag) in ("PM", "PROPN") for tag in tagset])


def is_one_cell(text: str) -> bool:
    """Whether a value can be written in a column without breaking the row or the encoding."""
    return not _BREAKS.search(text)
