"""A batch of sentences as distinct words, so that each is analysed once however often it occurs."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from stagger_py.arrays import BoolArray, ByteArray, IntArray
from stagger_py.lexicon._kernels import capitals_of, lowered, name_rows, number_forms
from stagger_py.tokenizer import clean_form, token_types


class Capitals(IntEnum):
    NONE = 0
    LOWER = 1
    CAPITALISED = 2
    UPPER = 3
    MIXED = 4


class Place(IntEnum):
    INNER = 0
    FIRST = 1
    # Only punctuation and numbers come before it, as in a quotation or a list item.
    OPENING = 2


def key_of(form: str) -> str:
    """The spelling under which a word is looked up."""
    return clean_form(form).lower()


@dataclass(frozen=True, eq=False)
class Words:
    """A form counts as a different word in each `Place`, and in a caseless sentence."""

    # The word of each token, and the first token of each sentence and then the token count.
    ids: IntArray
    sentence_starts: IntArray

    # One element for each word. Forms are clean (see `clean_form`), and keys also lower case.
    forms: list[str]
    keys: list[str]
    types: ByteArray
    capitals: ByteArray
    places: ByteArray
    # The sentence is all in lower case or all in capitals, so case says nothing about the word.
    caseless: BoolArray

    @classmethod
    def of(cls, sentences: list[list[str]]) -> "Words":
        written, form_ids, starts = number_forms(sentences)
        forms = list(map(clean_form, written))
        capitals = capitals_of(forms)
        places, caseless = _contexts(capitals[form_ids], starts)
        codes, ids = _renumbered(
            form_ids << 3 | (caseless.view(np.uint8) << 2 | places), len(forms) * 8
        )
        sources = codes >> 3
        forms = list(map(forms.__getitem__, sources.tolist()))
        return cls(
            ids,
            starts,
            forms,
            lowered(forms, capitals[sources]),
            token_types(forms),
            capitals[sources],
            (codes & 3).astype(np.uint8),
            codes & 4 > 0,
        )

    def __len__(self) -> int:
        return len(self.forms)

    def by_sentence(self, names: tuple[str, ...], indices: IntArray) -> list[list[str]]:
        """From an index into `names` for each token to a list of names for each sentence."""
        return name_rows(names, indices, self.sentence_starts)

    @property
    def capitalised(self) -> BoolArray:
        """Whether each word starts with a capital."""
        return (self.capitals >= Capitals.CAPITALISED) & (self.capitals <= Capitals.UPPER)

    @property
    def initial(self) -> BoolArray:
        """Whether each word stands where any word would have a capital."""
        return self.places > Place.INNER


def _contexts(capitals: ByteArray, starts: IntArray) -> tuple[ByteArray, BoolArray]:
    """Each token's place, and whether its sentence is caseless."""
    lengths = np.diff(starts)

    def running(flags: BoolArray) -> IntArray:
        return np.concatenate(([0], np.cumsum(flags, dtype=np.int32)))

    words_before = running(capitals > Capitals.NONE)
    word_counts = np.diff(words_before[starts])
    caseless = (np.diff(running(capitals == Capitals.LOWER)[starts]) == word_counts) | (
        np.diff(running(capitals == Capitals.UPPER)[starts]) == word_counts
    )
    opening = words_before[:-1] == np.repeat(words_before[starts[:-1]], lengths)
    places = opening * np.uint8(Place.OPENING)
    places[starts[:-1][lengths > 0]] = Place.FIRST
    return places, np.repeat(caseless, lengths)


def _renumbered(codes: IntArray, limit: int) -> tuple[IntArray, IntArray]:
    """`np.unique` with its inverse, but without sorting."""
    seen = np.zeros(limit, np.bool_)
    seen[codes] = True
    distinct = np.flatnonzero(seen).astype(np.int32)
    numbers = np.empty(limit, np.int32)
    numbers[distinct] = np.arange(len(distinct))
    return distinct, numbers[codes]
