"""The attributes that templates can name. Each gives a number for every word or token of a batch.

0 means that the attribute is absent, and 1 stands for a position outside the sentence.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import HashArray, IntArray, ints, offsets_of
from stagger_py.engines.perceptron.hashing import hash_sets, hash_shapes, hash_slices
from stagger_py.lexicon import Capitals, Lattice, Place, TagFilter, TagSets

LONGEST_AFFIX = 12
_FREQUENCY_STEPS = (1, 2, 4, 16, 128)
_LONGEST = 12


@dataclass(frozen=True, eq=False)
class Facts:
    """A lattice, with the results that several attributes need."""

    lattice: Lattice
    tag_filter: TagFilter
    # Each token's best and second best tag in a first pass, if there was one.
    guesses: IntArray | None = None
    rivals: IntArray | None = None

    @cached_property
    def lengths(self) -> IntArray:
        return ints(map(len, self.lattice.keys))

    @cached_property
    def letters(self) -> tuple[HashArray, IntArray]:
        """The code points of all the keys, and where each key starts."""
        encoded = "".join(self.lattice.keys).encode("utf-32-le", "surrogatepass")
        return np.frombuffer(encoded, np.uint32), offsets_of(self.lengths)

    @cached_property
    def listed(self) -> IntArray:
        """The lexicon's entry for the word, or else for its last compound part."""
        entries = self.lattice.lexicon_entries
        return np.where(entries >= 0, entries, self.lattice.head_entries)

    @cached_property
    def usual_tags(self) -> IntArray:
        """The most frequent tag in training, or else the most frequent that the lexicon lists."""
        usual = self.tag_filter.vocabulary.usual_tags[self.lattice.vocabulary_rows]
        return np.where(usual >= 0, usual, self.tag_filter.likeliest_lexicon_tags[self.listed])

    @cached_property
    def guessed_tags(self) -> IntArray:
        return self.usual_tags[self.lattice.words.ids] if self.guesses is None else self.guesses

    def classes(self, tags: IntArray) -> HashArray:
        return coded(ints((*self.tag_filter.tagset.class_indices, -1)))[tags]

    def slices(self, starts: IntArray | int, ends: IntArray | int) -> HashArray:
        zeros = np.zeros_like(self.lengths)
        return hash_slices(*self.letters, zeros + starts, zeros + ends)

    def sets(self, sets: TagSets, rows: IntArray, *, classes: bool = False) -> HashArray:
        tagset = self.tag_filter.tagset
        images = tagset.class_indices if classes else range(len(tagset))
        return hash_sets(sets.offsets, sets.tags, rows, ints(images))


def coded(values: NDArray[Any]) -> HashArray:
    """Small numbers from -1 as the values of an attribute."""
    return values.astype(np.uint32) + np.uint32(3)


def _prefix(facts: Facts, length: int) -> HashArray:
    return facts.slices(0, length)


def _suffix(facts: Facts, length: int) -> HashArray:
    return facts.slices(facts.lengths - length, facts.lengths)


def _capital(facts: Facts) -> HashArray:
    words = facts.lattice.words
    return coded((words.capitals > Capitals.NONE).astype(np.int32) + words.capitalised)


def _case(facts: Facts) -> HashArray:
    words = facts.lattice.words
    return coded(np.where(words.caseless, len(Capitals), words.capitals) * 2 + words.initial)


def _shape(facts: Facts) -> HashArray:
    words = facts.lattice.words
    shapes = hash_shapes(words.forms)
    caseless = np.flatnonzero(words.caseless)
    shapes[caseless] = hash_shapes([words.keys[word] for word in caseless.tolist()])
    return shapes


def _source(facts: Facts) -> HashArray:
    lattice = facts.lattice
    counts = facts.tag_filter.vocabulary.counts[lattice.vocabulary_rows]
    listing = (lattice.lexicon_entries >= 0) * 2 + (lattice.head_entries >= 0)
    return coded(np.searchsorted(_FREQUENCY_STEPS, counts, "right") * 4 + listing)


def _options(facts: Facts, classes: bool) -> HashArray:
    """The word's tags in the training data and the lexicon, or else those of its last part."""
    lattice, tag_filter = facts.lattice, facts.tag_filter
    seen = tag_filter.vocabulary.tags.take(lattice.vocabulary_rows)
    tags = seen.union(tag_filter.lexicon_tags, facts.listed)
    return facts.sets(tags, np.arange(len(tags), dtype=np.int32), classes=classes)


def _rival(facts: Facts) -> HashArray:
    return coded(np.full(facts.lattice.token_count, -1) if facts.rivals is None else facts.rivals)


def _stem(facts: Facts) -> HashArray:
    """The word, or its last compound part, less the ending that its usual lemma lacks."""
    cuts = facts.tag_filter.lexicon.longest_cuts[facts.listed]
    starts = np.maximum(facts.lattice.head_starts, 0)
    return facts.slices(starts, np.maximum(facts.lengths - cuts, starts))


def _last(facts: Facts) -> HashArray:
    last = np.zeros(facts.lattice.token_count + 1, np.bool_)
    last[facts.lattice.words.sentence_starts] = True
    return coded(last[1:])


def _final(facts: Facts) -> HashArray:
    """The sentence's last token if that is punctuation."""
    words = facts.lattice.words
    lengths = np.diff(words.sentence_starts)
    marks = np.where(words.capitals == Capitals.NONE, facts.slices(0, 1), 2)
    return np.repeat(
        marks[words.ids[words.sentence_starts[1:][lengths > 0] - 1]], lengths[lengths > 0]
    )


Attribute = Callable[[Facts], HashArray]

WORD_ATTRIBUTES: dict[str, Attribute] = {
    "bias": lambda facts: coded(np.zeros_like(facts.lengths)),
    "word": lambda facts: facts.slices(0, facts.lengths),
    **{f"prefix{n}": partial(_prefix, length=n) for n in range(1, LONGEST_AFFIX + 1)},
    **{f"suffix{n}": partial(_suffix, length=n) for n in range(1, LONGEST_AFFIX + 1)},
    "length": lambda facts: coded(np.minimum(facts.lengths, _LONGEST)),
    "hyphen": lambda facts: coded(ints("-" in key for key in facts.lattice.keys)),
    "type": lambda facts: coded(facts.lattice.words.types),
    "first": lambda facts: coded(facts.lattice.words.places == Place.FIRST),
    "capital": _capital,
    "case": _case,
    "shape": _shape,
    "source": _source,
    "lexicon": lambda facts: facts.sets(facts.tag_filter.lexicon_tags, facts.listed),
    "options": partial(_options, classes=False),
    "classes": partial(_options, classes=True),
    "usual": lambda facts: coded(facts.usual_tags),
    "usual_class": lambda facts: facts.classes(facts.usual_tags),
    "stem": _stem,
}
TOKEN_ATTRIBUTES: dict[str, Attribute] = {
    "last": _last,
    "final": _final,
    "guess": lambda facts: coded(facts.guessed_tags),
    "guess_class": lambda facts: facts.classes(facts.guessed_tags),
    "rival": _rival,
}
