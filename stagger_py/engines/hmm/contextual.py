"""The probability of a tag given the tags before it, by each method of smoothing.

A method takes counts, one row for each context, and the estimates for the same contexts less
their first tag. Every row that it returns sums to one.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stagger_py.arrays import FloatArray, IntArray, SingleArray
from stagger_py.engines.hmm.arithmetic import NEARLY_ZERO, good_turing, ratio, sums
from stagger_py.engines.hmm.settings import HmmSettings
from stagger_py.engines.hmm.trigrams import Trigrams

# Keeps a tag that training never saw possible, for a word that the lexicon gives it to.
UNIGRAM_K = 0.5
_ROWS_AT_ONCE = 96


@dataclass(frozen=True, eq=False)
class Transitions:
    """P(c | a, b) is `probabilities[rows[a, b], c]`. Contexts never seen share rows."""

    rows: IntArray
    probabilities: SingleArray

    @classmethod
    def estimate(cls, trigrams: Trigrams, settings: HmmSettings) -> "Transitions":
        first, second, third = trigrams.tags
        width = trigrams.width
        tags = np.arange(width, dtype=np.int32)
        rows = np.tile(tags, (width, 1))
        k = {"mle": 0.0, "CM1": settings.contextual_k, "CM3": settings.contextual_k}
        unigrams = add(
            sums(third, trigrams.counts, width)[None], k.get(settings.contextual, UNIGRAM_K)
        )
        if settings.order == 1:
            return cls(np.zeros_like(rows), _floored(unigrams))
        bigrams = trigrams.table(second, third, width)
        estimates = _smooth(bigrams, unigrams, settings, 2)
        if settings.order == 2:
            return cls(rows, _floored(estimates))
        firsts, seconds, counts = trigrams.by_context(first, second, third)
        rows[firsts, seconds] = width + np.arange(len(counts))
        table = np.empty((width + len(counts), width), np.float32)
        table[:width] = _floored(_smooth(np.zeros_like(bigrams), estimates, settings, 3))
        # A few rows at a time stay in the cache, but Good-Turing must see all the counts at once.
        step = len(table) if settings.contextual == "good-turing" else _ROWS_AT_ONCE
        for start in range(0, len(counts), step):
            part = slice(start, start + step)
            smoothed = _smooth(counts[part], estimates[seconds[part]], settings, 3)
            table[width:][part] = _floored(smoothed)
        return cls(rows, table)

    @cached_property
    def logs(self) -> SingleArray:
        return np.log(self.probabilities)


def _floored(probabilities: FloatArray) -> SingleArray:
    floored = probabilities.astype(np.float32)
    return np.maximum(floored, NEARLY_ZERO, out=floored)


def add(counts: FloatArray, k: float) -> FloatArray:
    """Additive smoothing. With k = 0 it is the relative frequency, or uniform if there is none."""
    added = counts + np.where(_totals(counts) > 0, k, 1.0)
    return added / _totals(added)


def interpolate(counts: FloatArray, lower: FloatArray, weight: FloatArray | float) -> FloatArray:
    """A weighted sum with the relative frequencies. A context never seen has only `lower`."""
    totals = _totals(counts)
    weights = np.where(totals > 0, weight, 0.0)
    estimates: FloatArray = counts * ratio(weights, totals)
    estimates += (1 - weights) * lower
    return estimates


def witten_bell(counts: FloatArray, lower: FloatArray, novelty: float) -> FloatArray:
    """Trust a context less, the more different tags it has been followed by."""
    totals = _totals(counts)
    kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    return interpolate(counts, lower, ratio(totals, totals + novelty * kinds))


def back_off(counts: FloatArray, lower: FloatArray, threshold: int, discount: float) -> FloatArray:
    """Counts above the threshold share 1 - discount, and other tags the rest, as `lower` would."""
    frequent = counts > threshold
    others = np.where(frequent, 0.0, lower)
    left = _totals(others)
    return interpolate(counts * frequent, ratio(others, left), np.where(left > 0, 1 - discount, 1))


def reestimate(counts: FloatArray, possible: int) -> FloatArray:
    """Good-Turing over all `possible` n-grams at once. The unseen share the count of the ones."""
    seen = counts > 0
    frequencies = np.ceil(counts[seen]).astype(np.int64)
    unseen = np.count_nonzero(frequencies == 1) / max(possible - len(frequencies), 1)
    estimates = np.full(counts.shape, unseen)
    estimates[seen] = good_turing(frequencies)
    return add(estimates, 0)


def _smooth(counts: FloatArray, lower: FloatArray, settings: HmmSettings, n: int) -> FloatArray:
    match settings.contextual:
        case "mle":
            return add(counts, 0)
        case "CM1" | "additive":
            return add(counts, settings.contextual_k)
        case "good-turing":
            return reestimate(counts, counts.shape[1] ** n)
        case "back-off":
            return back_off(counts, lower, settings.back_off_count, settings.discount)
        case "witten-bell":
            return witten_bell(counts, lower, settings.novelty)
        case "CM3":
            weight = _weight(settings, n)
            return weight * add(counts, settings.contextual_k) + (1 - weight) * lower
        case "growing" if n == 3:
            totals = _totals(counts)
            growth = totals / (totals + settings.half_count)
            return interpolate(counts, lower, settings.lambda3 * growth)
        case _:
            return interpolate(counts, lower, _weight(settings, n))


def _weight(settings: HmmSettings, n: int) -> float:
    """The weight of n-grams against all shorter ones together."""
    if settings.order == 2:
        return 1 - settings.bigram_lambda1
    if n == 3:
        return settings.lambda3
    return max(1 - float(ratio(settings.lambda1, 1 - settings.lambda3)), 0)


def _totals(counts: FloatArray) -> FloatArray:
    totals: FloatArray = counts.sum(axis=1, keepdims=True)
    return totals
