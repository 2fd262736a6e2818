"""Weigh each word's candidates by its counts, its ending, its capital and the lexicon."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import FloatArray, IntArray, offsets_of, ranges
from stagger_py.engines.hmm import estimates
from stagger_py.engines.hmm._words import heaviest, shared_tags
from stagger_py.engines.hmm.arithmetic import floored_log, ratio, sums
from stagger_py.engines.hmm.endings import Guesser
from stagger_py.engines.hmm.settings import LexicalSettings
from stagger_py.engines.hmm.word_counts import (
    CAPITALISED,
    EITHER,
    LOWER,
    WordCounts,
    ending_groups,
    reading_groups,
    telling_case,
)
from stagger_py.lexicon import Lattice, TagFilter, TagSets
from stagger_py.resources import table


@dataclass(frozen=True)
class Choices:
    """The candidates that are worth a search, likeliest first, in rows that tokens share."""

    token_rows: IntArray
    offsets: IntArray
    tags: IntArray
    # log P(word | tag).
    scores: FloatArray
    # The index in the vocabulary's tags, or -1.
    readings: IntArray
    # The place among the token's candidates in the lattice.
    places: NDArray[np.intp]

    @property
    def token_offsets(self) -> IntArray:
        """Where each token starts in an array that has an element for each token and choice."""
        return offsets_of(np.diff(self.offsets)[self.token_rows])

    def spread(self, values: FloatArray, lattice: Lattice) -> FloatArray:
        """From a value for each token and choice to one for each token and candidate."""
        sizes = np.diff(self.offsets)[self.token_rows]
        starts = offsets_of(lattice.candidates.sizes[lattice.candidate_rows])
        places = self.places[ranges(self.offsets[self.token_rows], sizes)]
        spread = np.zeros(starts[-1])
        spread[np.repeat(starts[:-1], sizes) + places] = values
        return spread


@dataclass(frozen=True)
class Weighed:
    """A row for each word, and one for each token whose candidates have been narrowed."""

    token_rows: IntArray
    candidates: TagSets
    # Beside `candidates.tags`: how often the word would be expected to have had the tag.
    counts: FloatArray
    readings: IntArray


class LexicalModel:
    def __init__(
        self, counts: WordCounts, tag_filter: TagFilter, settings: LexicalSettings
    ) -> None:
        self.counts = counts
        self.tag_filter = tag_filter
        self.settings = settings = settings.resolved()
        self._tag_count = len(tag_filter.tagset)
        vocabulary = tag_filter.vocabulary
        rows, folded = vocabulary.tags.row_of_tags, counts.readings.sum(axis=0)
        self._word_totals = sums(rows, folded, len(vocabulary) + 1)
        # A word that was seen only in the other case is judged by that.
        by_case = [
            np.where(sums(rows, own, len(vocabulary))[rows] > 0, own, folded)
            for own in counts.readings
        ]
        seen = np.array([*by_case, folded])
        self.estimate = estimate = estimates.estimate(folded, tag_filter, settings)
        self._seen = seen * estimate.kept + estimate.added * (seen > 0)
        self._unseen = estimate.unseen
        if settings.endings in ("singletons", "fixed"):
            self._unseen = estimates.singletons(folded, vocabulary, self._tag_count)
        self._is_open = estimates.open_tags(folded, tag_filter, settings)
        self._case_factors = self._factors_by_case()
        self._guesser = Guesser.of(counts.endings, settings)

    def choices(self, lattice: Lattice) -> Choices:
        weighed, settings = self.weigh(lattice), self.settings
        starts = weighed.candidates.offsets
        offsets, kept = heaviest(starts, weighed.counts, settings.candidates, settings.cutoff)
        tags = weighed.candidates.tags[kept]
        return Choices(
            weighed.token_rows,
            offsets,
            tags,
            floored_log(weighed.counts[kept] / self.estimate.totals[tags]),
            weighed.readings[kept],
            kept - np.repeat(starts[:-1], np.diff(offsets)),
        )

    def of_tokens(self, lattice: Lattice) -> tuple[FloatArray, IntArray]:
        """log P(word | tag) and the reading, for each of `lattice.token_candidates().tags`."""
        weighed = self.weigh(lattice)
        sets, rows = weighed.candidates, weighed.token_rows
        indices = ranges(sets.offsets[rows], sets.sizes[rows])
        scores = floored_log(weighed.counts / self.estimate.totals[sets.tags])
        return scores[indices], weighed.readings[indices]

    def weigh(self, lattice: Lattice) -> Weighed:
        settings = self.settings
        token_rows, words, candidates = _rows_of(lattice)
        sizes = candidates.sizes[:-1]
        vocabulary_rows = lattice.vocabulary_rows[words]
        totals = self._word_totals[vocabulary_rows]
        mixed = settings.lexical == "mixed"
        guessing = (sizes > 1 if mixed else totals == 0) | (totals == 0)
        counts = self._guess(lattice, words, candidates, guessing)
        if mixed:
            # The guess counts as a few more occurrences, so it matters less for frequent words.
            kept = np.where(totals > 0, totals / (totals + settings.guess_weight), 0)
            guessed = np.where(totals > 0, kept * settings.guess_weight, 1)
            counts *= np.repeat(ratio(guessed, _row_sums(counts, candidates)), sizes)
        else:
            kept = np.ones(len(words))

        rows, at, found = shared_tags(candidates, self.tag_filter.vocabulary.tags, vocabulary_rows)
        cases = reading_groups(lattice.words, settings.case)[words[rows]]
        seen = self._seen[cases, found] * np.where(guessing, kept, 1)[rows]
        if settings.case in ("ignore", "shapes"):
            seen *= self._case_factors[
                telling_case(lattice.words)[words[rows]], candidates.tags[at]
            ]
        counts[at] += seen
        readings = np.full(len(counts), -1, np.int32)
        readings[at] = found

        # A word with no tag that the model allows is left to its context.
        at = _indices(candidates, _row_sums(counts, candidates) == 0)
        counts[at] = self.estimate.totals[candidates.tags[at]] / self.estimate.totals.sum()
        return Weighed(token_rows, candidates, counts, readings)

    def _guess(
        self, lattice: Lattice, words: IntArray, candidates: TagSets, wanted: NDArray[np.bool_]
    ) -> FloatArray:
        """What the spelling says about the candidates in the wanted rows, and zeros in others."""
        settings, tags = self.settings, candidates.tags
        guesses = self._by_ending(lattice, words, candidates, wanted)
        # Words in a lexicon may have any tag that it gives them.
        open_rows = wanted & lattice.guessed[words]
        if settings.open_classes == "ratio":
            at = _indices(candidates, open_rows)
            guesses[at] *= self._is_open[tags[at]]
        if settings.capitals != "none" and settings.case != "shapes":
            cases = telling_case(lattice.words)[words]
            capitalised = open_rows & (cases == CAPITALISED)
            _, at, _ = shared_tags(
                candidates, self.tag_filter.name_tags, capitalised.astype(np.int32) - 1
            )
            # Whatever its ending, a capitalised word may be a name (Nivre, section 4.2.5).
            if settings.endings not in ("weighted", "abstraction"):
                guesses[at] = np.maximum(guesses[at], self._unseen[tags[at]])
            guesses *= self._case_factors[np.repeat(cases, candidates.sizes[:-1]), tags]
        for entries, odds in (
            (lattice.lexicon_entries, settings.lexicon_odds),
            (lattice.head_entries, settings.compound_odds),
        ):
            _, at, _ = shared_tags(candidates, self.tag_filter.lexicon_tags, entries[words])
            guesses[at] *= odds
        if settings.numerals and self.counts.numeral_tag >= 0:
            for row in np.flatnonzero(open_rows).tolist():
                if _numeral().fullmatch(lattice.keys[words[row]]):
                    own = slice(*candidates.offsets[row : row + 2])
                    numeral_tag = self.counts.numeral_tag
                    guesses[own] = (tags[own] == numeral_tag) * max(self._unseen[numeral_tag], 1)
        return guesses

    def _by_ending(
        self, lattice: Lattice, words: IntArray, candidates: TagSets, wanted: NDArray[np.bool_]
    ) -> FloatArray:
        settings, trie = self.settings, self.counts.endings
        nodes = trie.find(lattice.keys, ending_groups(lattice.words, settings.case))[words]
        shortest = {"fixed": settings.ending_length, "weighted": 0, "abstraction": 0}
        usable = wanted & (trie.lengths[nodes] >= shortest.get(settings.endings, 1))
        usable &= settings.endings not in ("none", "singletons")
        guesses = self._guesser.guess(np.where(usable, nodes, -1), candidates, self._tag_count)
        if self.estimate.added and shortest.get(settings.endings, 1):
            guesses += self.estimate.added * (guesses > 0)
        if settings.endings == "word":
            rows = np.where(usable, trie.words[nodes], -1)
            guesses[_indices(candidates, rows >= 0)] = 0
            owners, at, found = shared_tags(candidates, self.tag_filter.vocabulary.tags, rows)
            cases = reading_groups(lattice.words, settings.case)[words[owners]]
            guesses[at] = self._seen[cases, found]
        if shortest.get(settings.endings, 1):
            at = _indices(candidates, wanted & (_row_sums(guesses, candidates) == 0))
            guesses[at] = self._unseen[candidates.tags[at]]
        return guesses

    def _factors_by_case(self) -> FloatArray:
        """Rows LOWER, CAPITALISED and EITHER, with a column for each tag."""
        settings, factors = self.settings, np.ones((3, self._tag_count))
        if settings.capitals == "penalty" and len(names := self.tag_filter.name_tags.tags):
            factors[CAPITALISED] = settings.capital_penalty
            factors[CAPITALISED, names] = 1
            factors[LOWER, names] = settings.lower_penalty
        elif settings.capitals == "learned":
            counts = self.counts.capitals
            prior = (counts.sum(axis=1, keepdims=True) + 1) / (counts.sum() + 2)
            factors[:EITHER] = (counts + prior) / (counts.sum(axis=0) + 1)
        return factors


def _rows_of(lattice: Lattice) -> tuple[IntArray, IntArray, TagSets]:
    """Each token's row, and each row's word and candidates.

    The lattice lets different words share a narrowed row, but they weigh it differently.
    """
    words = np.arange(len(lattice.words), dtype=np.int32)
    if len(lattice.candidates) == len(words):
        return lattice.candidate_rows, words, lattice.candidates
    rows = lattice.candidate_rows.copy()
    narrowed = np.flatnonzero(rows >= len(words))
    candidates = lattice.candidates.take(np.append(words, rows[narrowed]))
    rows[narrowed] = len(words) + np.arange(len(narrowed))
    return rows, np.append(words, lattice.words.ids[narrowed]), candidates


def _indices(sets: TagSets, chosen: NDArray[np.bool_]) -> IntArray:
    """The indices in `sets.tags` of the chosen rows."""
    return ranges(sets.offsets[:-1][chosen], sets.sizes[:-1][chosen])


def _row_sums(values: FloatArray, sets: TagSets) -> FloatArray:
    return np.add.reduceat(values, sets.offsets[:-1])


@cache
def _numeral() -> re.Pattern[str]:
    """A digit and no letters after it, or the parts of a number in words (Nivre, section 4.2.1)."""
    return re.compile(rf"\d[\d\W]*|(?:{'|'.join(table('numerals.txt'))})+")
