"""The probability of a tag given both its neighbours, by partial successive abstraction."""

from dataclasses import dataclass

import numpy as np

from stagger_py.arrays import FloatArray, IntArray
from stagger_py.engines.hmm.arithmetic import floored_log, ratio, sums
from stagger_py.engines.hmm.contextual import UNIGRAM_K, add
from stagger_py.engines.hmm.trigrams import Trigrams


@dataclass(frozen=True, eq=False)
class Contexts:
    """P(t | l, r) / P(t) is the mean of `lifts[rows[l, r, 0], t]` and `lifts[rows[l, r, 1], t]`.

    Both are the row of the pair if it was kept, and otherwise those of its two sides.
    """

    rows: IntArray
    lifts: FloatArray

    @classmethod
    def estimate(cls, trigrams: Trigrams, least_count: int, least_divergence: float) -> "Contexts":
        """Discard contexts that are seen too seldom, or that are too like no context at all."""
        width = trigrams.width
        # The trigram that opens a sentence has no word in the middle.
        worded = trigrams.tags[1] < width - 1
        trigrams = Trigrams(width, trigrams.tags[:, worded], trigrams.counts[worded])
        left, tags, right = trigrams.tags
        prior = add(sums(tags, trigrams.counts, width)[None], UNIGRAM_K)

        def telling(estimates: FloatArray) -> "np.typing.NDArray[np.bool_]":
            divergence: FloatArray = (estimates * floored_log(estimates / prior)).sum(axis=1)
            return divergence >= least_divergence

        counts = np.concatenate([trigrams.table(side, tags, width) for side in (left, right)])
        sides = abstract(counts, prior)
        sides[(counts.sum(axis=1) < least_count) | ~telling(sides)] = prior
        lefts, rights, counts = trigrams.by_context(left, right, tags, least_count)
        pairs = abstract(counts, sides[lefts], sides[width + rights])
        kept = telling(pairs)
        rows = np.empty((width, width, 2), np.int32)
        rows[..., 0], rows[..., 1] = np.arange(width)[:, None], width + np.arange(width)
        rows[lefts[kept], rights[kept]] = 2 * width + np.arange(kept.sum())[:, None]
        return cls(rows, np.concatenate((sides, pairs[kept])) / prior)


def abstract(counts: FloatArray, *general: FloatArray) -> FloatArray:
    """Section 5.1: relative frequencies weigh sqrt(N) against 1 for each more general context."""
    root = np.sqrt(counts.sum(axis=1, keepdims=True))
    smoothed: FloatArray = (ratio(counts, root) + sum(general)) / (root + len(general))
    return smoothed
