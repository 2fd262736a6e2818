"""The result of an evaluation, and the analyses of Östling (2013), sections 5.3 and 5.4."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress
from typing import Any

import numpy as np

from stagger_py.arrays import BoolArray, IntArray
from stagger_py.evaluation.calibration import Ambiguity, Calibration
from stagger_py.evaluation.labels import Label
from stagger_py.evaluation.layers import Agreement, NameScores
from stagger_py.evaluation.measures import Retrieval, percent, ratio, retrieval_by_kind
from stagger_py.evaluation.significance import confidence_interval
from stagger_py.tagset import word_class


@dataclass(frozen=True, repr=False, eq=False)
class Evaluation:
    """The first six fields have an item for each scored token. A share of no tokens is NaN."""

    forms: list[str]
    gold: list[Label]
    predicted: list[str]
    right: BoolArray
    # None for another tool's output that does not say which words it knew.
    known: BoolArray | None
    sentence_of: IntArray
    # For each token of the gold text, whether it has a label that says something.
    scored: BoolArray

    # Each is None unless both the gold text and the tagger have it.
    lemmas: Agreement | None = None
    upos: Agreement | None = None
    feats: Agreement | None = None
    names: NameScores | None = None
    calibration: Calibration | None = None
    ambiguity: Sequence[Ambiguity] = ()

    @classmethod
    def pooled(cls, parts: Sequence["Evaluation"]) -> "Evaluation":
        """The tags of several folds, as if they were one test."""
        known = [part.known for part in parts if part.known is not None]
        starts = np.cumsum([0, *(part.sentence_of.max(initial=-1) + 1 for part in parts)])
        return cls(
            list(chain.from_iterable(part.forms for part in parts)),
            list(chain.from_iterable(part.gold for part in parts)),
            list(chain.from_iterable(part.predicted for part in parts)),
            np.concatenate([part.right for part in parts]),
            np.concatenate(known) if len(known) == len(parts) else None,
            np.concatenate([part.sentence_of + starts[i] for i, part in enumerate(parts)]),
            np.concatenate([part.scored for part in parts]),
        )

    def __repr__(self) -> str:
        return f"<Evaluation: {self.measure} {percent(self.accuracy)}% of {self.tokens:,} tokens>"

    @property
    def tokens(self) -> int:
        return len(self.right)

    @property
    def errors(self) -> int:
        return int((~self.right).sum())

    @cached_property
    def compatible(self) -> bool:
        """Whether some labels are partial, which makes the accuracies lenient."""
        return any(label.patterns for label in self.gold)

    @property
    def measure(self) -> str:
        return "compatible accuracy" if self.compatible else "accuracy"

    @property
    def accuracy(self) -> float:
        return _share(self.right)

    @property
    def known_accuracy(self) -> float:
        return np.nan if self.known is None else _share(self.right[self.known])

    @property
    def unknown_accuracy(self) -> float:
        return np.nan if self.known is None else _share(self.right[~self.known])

    @property
    def unknown_rate(self) -> float:
        return np.nan if self.known is None else _share(~self.known)

    @property
    def confidence_interval(self) -> tuple[float, float]:
        return confidence_interval(self.right, self.sentence_of)

    @cached_property
    def class_pairs(self) -> Counter[tuple[str, str]]:
        """How often each gold word class was tagged as each word class."""
        pairs: Counter[tuple[str, str]] = Counter()
        for (label, tag), count in Counter(zip(self.gold, self.predicted, strict=True)).items():
            pairs[label.word_class(tag), word_class(tag)] += count
        return pairs

    @cached_property
    def classes(self) -> dict[str, Retrieval]:
        """Precision, recall and F1 for each word class, the best first."""
        pairs = self.class_pairs
        return retrieval_by_kind(
            (gold for gold, given in pairs.elements() if gold == given),
            (given for _, given in pairs.elements()),
            (gold for gold, _ in pairs.elements()),
        )

    @property
    def word_class_accuracy(self) -> float:
        return ratio(sum(score.right for score in self.classes.values()), self.tokens)

    def mistagged_words(self, top: int | None = 10) -> list[tuple[str, int]]:
        """The lower-cased words with the most errors."""
        return Counter(form.lower() for form, _, _ in self._mistakes()).most_common(top)

    def confusions(self, top: int | None = 10) -> list[tuple[str, str, int]]:
        """The commonest errors: gold label, predicted tag, count."""
        counts = Counter((label.text, tag) for _, label, tag in self._mistakes())
        return [(*pair, count) for pair, count in counts.most_common(top)]

    def _mistakes(self) -> Iterator[tuple[str, Label, str]]:
        return compress(zip(self.forms, self.gold, self.predicted, strict=True), ~self.right)

    def summary(self) -> dict[str, Any]:
        return {
            "accuracy": self.accuracy,
            "known_accuracy": self.known_accuracy,
            "unknown_accuracy": self.unknown_accuracy,
            "tokens": self.tokens,
            "measure": self.measure,
            **({"compatible_accuracy": self.accuracy} if self.compatible else {}),
            "confidence_interval": self.confidence_interval,
            "word_class_accuracy": self.word_class_accuracy,
            "unknown_rate": self.unknown_rate,
            "errors": self.errors,
            "unscored_tokens": len(self.scored) - self.tokens,
        }

    def to_dict(self, top: int | None = 10) -> dict[str, Any]:
        """Everything, as `stagger evaluate --json` gives it."""
        result = self.summary()
        for name, layer in (("lemma", self.lemmas), ("upos", self.upos), ("feats", self.feats)):
            if layer:
                result |= {f"{name}_accuracy": layer.accuracy, f"{name}_tokens": layer.tokens}
        if self.names:
            types = {name: score.to_dict() for name, score in self.names.types.items()}
            result["names"] = {**self.names.total.to_dict(), "types": types}
        if self.calibration:
            result |= self.calibration._asdict()
            result["calibration_bins"] = [row._asdict() for row in result.pop("bins")]
        if self.ambiguity:
            result |= self.ambiguity[0]._asdict()
            result["thresholds"] = [row._asdict() for row in self.ambiguity]
        return result | {
            "classes": {name: score.to_dict() for name, score in self.classes.items()},
            "mistagged_words": [
                {"word": word, "count": count} for word, count in self.mistagged_words(top)
            ],
            "confusions": [
                {"gold": gold, "predicted": predicted, "count": count}
                for gold, predicted, count in self.confusions(top)
            ],
        }


def _share(flags: BoolArray) -> float:
    return ratio(int(flags.sum()), len(flags))
