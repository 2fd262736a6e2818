"""Weigh each word's candidates by its counts, its ending, its capital and the lexicon."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import BoolArray, FloatArray, IntArray, offsets_of, ranges
from stagger_py.engines.hmm import estimates
from stagger_py.engines.hmm._words import heaviest
from stagger_py.engines.hmm.arithmetic import floored_log, ratio, sums
from stagger_py.engines.hmm.endings import Guesser
from stagger_py.engines.hmm.settings import BLENDING, LexicalSettings
from stagger_py.engines.hmm.word_counts import (
    CAPITALISED,
    LOWER,
    WordCounts,
    ending_groups,
    reading_groups,
    telling_case,
)
from stagger_py.lexicon import Lattice, TagFilter, TagSets
from stagger_py.resources import table


@dataclass(frozen=True, eq=False)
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


@dataclass(frozen=True, eq=False)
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
        tag_count = len(tag_filter.tagset)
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
            self._unseen = estimates.singletons(folded, vocabulary, tag_count)
        self._is_open = estimates.open_tags(folded, tag_filter, settings)
        self._penalties = _case_penalties(tag_filter, settings)
        self._guesser = Guesser.of(counts.endings, settings, tag_count)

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
        settings, vocabulary = self.settings, self.tag_filter.vocabulary
        token_rows, words, candidates = _rows_of(lattice)
        vocabulary_rows = lattice.vocabulary_rows[words]
        totals = self._word_totals[vocabulary_rows]
        mixed = (settings.lexical == "mixed") & (totals > 0) & (candidates.sizes[:-1] > 1)
        counts = self._guess(lattice, words, candidates, mixed | (totals == 0))
        # Mixed in, the guess counts as a few more occurrences, so it matters less for common words.
        kept = np.where(mixed, totals / (totals + settings.guess_weight), 1)
        if settings.lexical == "mixed":
            guessed = np.where(mixed, kept * settings.guess_weight, 1)
            counts *= np.repeat(
                ratio(guessed, _row_sums(counts, candidates)), candidates.sizes[:-1]
            )

        rows, at, found = candidates.intersect(vocabulary.tags, vocabulary_rows)
        seen = self._seen[reading_groups(lattice.words, settings.case)[words[rows]], found]
        if settings.capitals and settings.case in ("ignore", "shapes"):
            seen *= self._penalties[telling_case(lattice.words)[words[rows]], candidates.tags[at]]
        counts[at] += seen * kept[rows]
        readings = np.full(len(counts), -1, np.int32)
        readings[at] = found

        # A word with no tag that the model allows is left to its context.
        lost = _indices(candidates, _row_sums(counts, candidates) == 0)
        counts[lost] = self.estimate.totals[candidates.tags[lost]] / self.estimate.totals.sum()
        return Weighed(token_rows, candidates, counts, readings)

    def _guess(
        self, lattice: Lattice, words: IntArray, candidates: TagSets, wanted: BoolArray
    ) -> FloatArray:
        """What the spelling says about the candidates in the wanted rows, and zeros in others."""
        settings, tags = self.settings, candidates.tags
        guesses = self._by_ending(lattice, words, candidates, wanted)
        # A word in a lexicon may have any tag that it is given there.
        unlisted = wanted & lattice.guessed[words]
        at = _indices(candidates, unlisted & (settings.open_classes == "ratio"))
        closed = at[~self._is_open[tags[at]]]
        guesses[closed] = 0
        if settings.endings not in BLENDING:
            at = _indices(candidates, wanted & (_row_sums(guesses, candidates) == 0))
            guesses[at] = self._unseen[tags[at]]
            guesses[closed] = 0
        if settings.capitals:
            cases = telling_case(lattice.words)[words]
            if settings.endings not in BLENDING:
                # Whatever its ending, a capitalised word may be a name (Nivre, section 4.2.5).
                named = np.where(unlisted & (cases == CAPITALISED), np.int32(0), np.int32(-1))
                _, names, _ = candidates.intersect(self.tag_filter.name_tags, named)
                guesses[names] = np.maximum(guesses[names], self._unseen[tags[names]])
            guesses *= self._penalties[np.repeat(cases, candidates.sizes[:-1]), tags]
        for entries, odds in (
            (lattice.lexicon_entries, settings.lexicon_odds),
            (lattice.head_entries, settings.compound_odds),
        ):
            _, listed, _ = candidates.intersect(self.tag_filter.lexicon_tags, entries[words])
            guesses[listed] *= odds
        if settings.numerals and (tag := self.counts.numeral_tag) >= 0:
            numerals = unlisted.copy()
            numerals[unlisted] = [is_numeral(lattice.keys[w]) for w in words[unlisted].tolist()]
            at = _indices(candidates, numerals)
            guesses[at] = (tags[at] == tag) * max(self._unseen[tag], 1)
        return guesses

    def _by_ending(
        self, lattice: Lattice, words: IntArray, candidates: TagSets, wanted: BoolArray
    ) -> FloatArray:
        settings, trie = self.settings, self.counts.endings
        groups = ending_groups(lattice.words, settings.case)
        nodes = trie.find(lattice.keys, groups, np.where(wanted, words, -1))
        if settings.endings in BLENDING:
            return self._guesser.guess(nodes, candidates)
        shortest = settings.ending_length if settings.endings == "fixed" else 1
        usable = wanted & (trie.lengths[nodes] >= shortest)
        guesses = self._guesser.guess(np.where(usable, nodes, -1), candidates)
        guesses += self.estimate.added * (guesses > 0)
        if settings.endings == "word":
            rows = np.where(usable, trie.words[nodes], -1)
            guesses[_indices(candidates, rows >= 0)] = 0
            owners, at, found = candidates.intersect(self.tag_filter.vocabulary.tags, rows)
            cases = reading_groups(lattice.words, settings.case)[words[owners]]
            guesses[at] = self._seen[cases, found]
        return guesses


def is_numeral(key: str) -> bool:
    """A digit and no letters after it, or the parts of a number in words (Nivre, section 4.2.1)."""
    return _numeral().fullmatch(key) is not None


def _case_penalties(tag_filter: TagFilter, settings: LexicalSettings) -> FloatArray:
    """Rows LOWER, CAPITALISED and EITHER, with a column for each tag."""
    penalties, names = np.ones((3, len(tag_filter.tagset))), tag_filter.name_tags.tags
    if len(names):
        penalties[CAPITALISED] = settings.capital_penalty
        penalties[CAPITALISED, names] = 1
        penalties[LOWER, names] = settings.lower_penalty
    return penalties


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


def _indices(sets: TagSets, chosen: BoolArray) -> NDArray[np.intp]:
    """The indices in `sets.tags` of the chosen rows."""
    return ranges(sets.offsets[:-1][chosen], sets.sizes[:-1][chosen]).astype(np.intp)


def _row_sums(values: FloatArray, sets: TagSets) -> FloatArray:
    return np.add.reduceat(values, sets.offsets[:-1])


@cache
def _numeral() -> re.Pattern[str]:
    return re.compile(rf"\d[\d\W]*|(?:{'|'.join(table('numerals.txt'))})+")
