"""Why a tag is a candidate, as one more label of the candidate.

It lets a feature learn "trust the lexicon" or "trust the usual tag" for all tags at once.
"""

import numpy as np

from stagger_py.arrays import IntArray
from stagger_py.lexicon import Lattice, TagFilter

# What the training data says: unseen, seen now and then, seen often, or the word's usual tag.
_RANKS = 4
_RARE_SHARE = 10
# What the lexicon says: nothing, a tag of the word, or a tag of its last compound part.
_LISTINGS = 3
# The tag filter did not propose it.
_IMPOSED = _RANKS * _LISTINGS
EVIDENCE_KINDS = _IMPOSED + 1


def evidence(lattice: Lattice, tag_filter: TagFilter) -> IntArray:
    """A kind for each element of `lattice.candidates.tags`."""
    candidates, words, vocabulary = lattice.candidates, lattice.row_words, tag_filter.vocabulary
    rows, entries = lattice.vocabulary_rows[words], lattice.lexicon_entries[words]
    kinds = np.zeros(len(candidates.tags), np.int32)

    listing = np.where(entries >= 0, entries, lattice.head_entries[words])
    owners, positions, _ = candidates.intersect(tag_filter.lexicon_tags, listing)
    kinds[positions] = np.where(entries[owners] >= 0, _RANKS, 2 * _RANKS)

    owners, positions, seen = candidates.intersect(vocabulary.tags, rows)
    often = vocabulary.tag_counts[seen] > vocabulary.counts[rows[owners]] // _RARE_SHARE
    usual = candidates.tags[positions] == vocabulary.usual_tags[rows[owners]]
    kinds[positions] += np.where(usual, 3, 1 + often)

    if len(candidates) > len(lattice.words):
        imposed = np.arange(len(kinds)) >= candidates.offsets[len(lattice.words)]
        imposed[candidates.intersect(candidates, words)[1]] = False
        kinds[imposed] = _IMPOSED
    return kinds
