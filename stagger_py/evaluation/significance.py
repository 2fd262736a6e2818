"""How far an accuracy, or a difference between two, can be trusted."""

import math
from typing import NamedTuple

import numpy as np

from stagger_py.arrays import BoolArray, IntArray

_Z_95 = 1.959964


class McNemar(NamedTuple):
    only_first_right: int
    only_second_right: int
    p_value: float


def mcnemar(first: BoolArray, second: BoolArray) -> McNemar:
    """The exact, two-sided test, given which of the same tokens two taggers got right."""
    from scipy.stats import binomtest

    if len(first) != len(second):
        raise ValueError(f"the results are of {len(first)} and {len(second)} tokens, not the same.")
    wins, losses = int((first & ~second).sum()), int((second & ~first).sum())
    p_value = float(binomtest(wins, wins + losses).pvalue) if wins + losses else 1.0
    return McNemar(wins, losses, p_value)


def confidence_interval(right: BoolArray, sentence_of: IntArray) -> tuple[float, float]:
    """Wilson's 95% interval for the accuracy, widened as far as errors cluster in sentences."""
    if not len(right):
        return math.nan, math.nan
    accuracy = float(right.mean())
    token_variance = accuracy * (1 - accuracy)
    sentence_variance = float((np.bincount(sentence_of, right - accuracy) ** 2).sum()) / len(right)
    design_effect = max(1.0, sentence_variance / token_variance) if token_variance else 1.0
    pull = _Z_95**2 * design_effect / len(right)
    centre = accuracy + pull / 2
    reach = math.sqrt(pull * token_variance + pull**2 / 4)
    low, high = (centre - reach) / (1 + pull), (centre + reach) / (1 + pull)
    # Rounding must not put an accuracy of 0 or 1 outside its own interval.
    return min(max(low, 0.0), accuracy), max(min(high, 1.0), accuracy)
