"""Whether a tagger knows when it is right."""

from typing import NamedTuple

import numpy as np

from stagger_py.arrays import BoolArray, FloatArray
from stagger_py.evaluation.measures import ratio

BINS = 10
LEAST_SURE = 0.1


class Bin(NamedTuple):
    """The tokens whose confidence is from `low` up to `high`."""

    low: float
    high: float
    tokens: int
    confidence: float
    accuracy: float


class Calibration(NamedTuple):
    expected_calibration_error: float
    # The share of all errors that falls on the tenth of the tokens with the lowest confidence.
    errors_in_least_sure_tenth: float
    bins: list[Bin]

    @classmethod
    def of(cls, confidences: FloatArray, right: BoolArray) -> "Calibration":
        bin_of = np.clip((confidences * BINS).astype(int), 0, BINS - 1)
        sizes, sure, correct = (np.bincount(bin_of, w, BINS) for w in (None, confidences, right))
        bins = [
            Bin(i / BINS, (i + 1) / BINS, int(size), ratio(sure[i], size), ratio(correct[i], size))
            for i, size in enumerate(sizes)
            if size
        ]
        error = ratio(np.abs(sure - correct).sum(), len(right))
        return cls(error, _errors_among_least_sure(confidences, ~right), bins)


class Ambiguity(NamedTuple):
    """What is gained and paid by keeping every tag above a threshold."""

    threshold: float
    recall: float
    tags_per_word: float


def _errors_among_least_sure(confidences: FloatArray, wrong: BoolArray) -> float:
    """Equally sure tokens at the edge count in proportion, so the order of the text is no help."""
    _, level_of = np.unique(confidences, return_inverse=True)
    tokens = np.cumsum([0, *np.bincount(level_of)])
    errors = np.cumsum([0, *np.bincount(level_of, wrong)])
    return ratio(np.interp(LEAST_SURE * len(wrong), tokens, errors), errors[-1])
