"""Ratios that the scores share. A ratio of nothing is NaN, and null in JSON."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple


def ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else math.nan


def rounded(number: float, decimals: int) -> str:
    return "-" if math.isnan(number) else f"{number:,.{decimals}f}"


def percent(fraction: float) -> str:
    return rounded(100 * fraction, 2)


class Retrieval(NamedTuple):
    """How many things of a kind were found rightly, were predicted, and were there to find."""

    right: int
    predicted: int
    gold: int

    @property
    def precision(self) -> float:
        return ratio(self.right, self.predicted)

    @property
    def recall(self) -> float:
        return ratio(self.right, self.gold)

    @property
    def f1(self) -> float:
        return ratio(2 * self.right, self.predicted + self.gold)

    def to_dict(self) -> dict[str, float]:
        return {"precision": self.precision, "recall": self.recall, "f1": self.f1, **self._asdict()}


def retrieval_by_kind(
    right: Iterable[str], predicted: Iterable[str], gold: Iterable[str]
) -> dict[str, Retrieval]:
    """Count the kinds of three collections of things. The kind with the best F1 comes first."""
    counts = Counter(right), Counter(predicted), Counter(gold)
    scores = {
        kind: Retrieval(*(count[kind] for count in counts))
        for kind in sorted(counts[1] | counts[2])
    }
    return dict(sorted(scores.items(), key=lambda item: -item[1].f1))
