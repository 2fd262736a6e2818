"""A first pass by the HMM, which the perceptron then corrects.

The HMM is several times faster, and is sure of three tokens in four. It leaves the perceptron a
shortlist for each of the others, how likely it finds each tag there, and a guess at every
neighbour's tag, those to the right too.
"""

from dataclasses import dataclass, replace

import numpy as np

from stagger_py.arrays import BoolArray, FloatArray, IntArray, ints
from stagger_py.engines.hmm import PRESETS, Hmm
from stagger_py.engines.hmm.engine import Counts
from stagger_py.engines.perceptron.shortlist import shortlist
from stagger_py.lexicon import Corpus, Lattice, TagFilter, TagSets
from stagger_py.lexicon.spelling import informal_copy

# A candidate's grade says between which of these its probability lies. It is one more label of the
# candidate, so every feature learns how far to trust the HMM. Saved models depend on the edges.
_EDGES = np.array([0.004, 0.015, 0.05, 0.15, 0.35, 0.65, 0.85, 0.95, 0.985, 0.996])
# For a right tag that the HMM dropped, and that training put back.
RESTORED = 0
GRADES = len(_EDGES) + 2
_LEAST_RIVAL = 0.02
_SETTINGS = replace(PRESETS["hmm"], tune=False, cutoff=0.001)
# Only words that are this frequent are counted beside their neighbours' tags, which keeps those
# tables in the processor's cache.
_TOKENS_PER_OCCURRENCE = 75_000
# One sentence in so many is also counted in informal spelling.
_INFORMAL_STEP = 4
# A small corpus must outweigh the old counts, or the HMM drops the very tags that it teaches.
_ADAPTING_WEIGHT = 8


@dataclass(frozen=True, eq=False)
class Options:
    """What the perceptron chooses among. Without a first pass, there is only the lattice."""

    lattice: Lattice
    # Beside `lattice.candidates.tags`.
    grades: IntArray | None = None
    # The HMM's best tag for each token, and its second best, or -1 if that is no serious rival.
    guesses: IntArray | None = None
    rivals: IntArray | None = None

    @classmethod
    def of(cls, lattice: Lattice, guide: Hmm | None, cutoff: float) -> "Options":
        if guide is None:
            return cls(lattice)
        choices, probabilities = guide.posteriors(lattice)
        offsets, tags, grades, guesses, rivals = shortlist(
            choices.token_rows,
            choices.offsets,
            choices.tags,
            probabilities,
            cutoff,
            _EDGES,
            _LEAST_RIVAL,
        )
        return cls(lattice.with_token_candidates(TagSets(offsets, tags)), grades, guesses, rivals)

    def restored(self, wanted: TagSets) -> "Options":
        """With more candidates: `wanted` has a row for each token."""
        own = self.lattice.token_candidates()
        tokens = np.arange(len(own), dtype=np.int32)
        merged = own.union(wanted, tokens)
        options = replace(self, lattice=self.lattice.with_token_candidates(merged))
        if self.grades is None:
            return options
        grades = np.full(len(merged.tags), RESTORED, np.int32)
        grades[merged.intersect(own, tokens)[1]] = self.grades
        return replace(options, grades=grades)


class GuideTrainer:
    """Trains the HMM on a corpus, or on any part of it, on top of an earlier one."""

    def __init__(self, corpus: Corpus, informal: float, seed: int, earlier: Hmm | None) -> None:
        self._earlier = earlier
        least = max(1, len(corpus.labels) // _TOKENS_PER_OCCURRENCE)
        self._settings = replace(_SETTINGS, second_order_count=least)
        self._originals = ints(range(len(corpus.sentences)))
        # In full, a corpus's weight would make its one-time words look well attested.
        self._corpus = corpus.reweighted(
            np.sqrt(corpus.weights) * (_ADAPTING_WEIGHT if earlier else 1)
        )
        if informal and corpus.tagset.is_suc:
            sample = self._originals[::_INFORMAL_STEP]
            copy = informal_copy(self._corpus.select(sample), np.random.default_rng(seed))
            weights: FloatArray = copy.weights * informal * _INFORMAL_STEP
            self._corpus = self._corpus.joined(copy.reweighted(weights))
            self._originals = np.append(self._originals, sample)

    def train(self, tag_filter: TagFilter, included: BoolArray | None = None) -> Hmm:
        """`included` picks sentences, the same that the filter was trained on."""
        corpus = self._corpus
        if included is not None:
            corpus = corpus.reweighted(corpus.weights * included[self._originals])
        if self._earlier is None:
            return Hmm(Counts.of(corpus, tag_filter, self._settings), tag_filter, self._settings)
        return self._earlier.adapted(corpus, tag_filter)
