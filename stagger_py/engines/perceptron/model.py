"""A trained linear model over sequences. It serves tagging, and name recognition too."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from stagger_py.arrays import IntArray
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.labels import Labels
from stagger_py.engines.perceptron.packed import PackedWeights
from stagger_py.engines.perceptron.scorer import Batch, Scorer
from stagger_py.engines.perceptron.search import Search
from stagger_py.engines.perceptron.settings import PerceptronSettings
from stagger_py.engines.perceptron.weights import Weights
from stagger_py.errors import InputError
from stagger_py.model_file import Section, Tree

# How far behind the best a candidate may fall, in margins, at `pruning` 1: after the features of
# its word, after all history-independent features, and in the beam. Chosen on development data.
GAPS = (2.5, 2.0, 1.0)


@dataclass(frozen=True, eq=False)
class LinearModel:
    features: Features
    labels: Labels
    settings: PerceptronSettings
    packed: PackedWeights
    weights: Weights

    @classmethod
    def of(
        cls, features: Features, labels: Labels, settings: PerceptronSettings, packed: PackedWeights
    ) -> "LinearModel":
        return cls(features, labels, settings, packed, packed.unpack(labels.count))

    @classmethod
    def load(
        cls,
        section: Section,
        tags: Sequence[str],
        given_for_words: Sequence[str] = (),
        given_for_tokens: Sequence[str] = (),
        grades: int = 0,
    ) -> "LinearModel":
        settings = PerceptronSettings.load(section.child("settings"))
        features = Features.load(section.child("features"), given_for_words, given_for_tokens)
        labels = Labels.of(tags, settings.parts, grades)
        packed = PackedWeights.load(section.child("weights"), labels.count)
        try:
            section.require(features.program, "templates")
            return cls.of(features, labels, settings, packed)
        except ValueError as error:
            section.require(False, "templates" if isinstance(error, InputError) else "weights")
            raise

    def to_tree(self) -> Tree:
        return {
            "settings": vars(self.settings),
            "features": self.features.to_tree(),
            "weights": self.packed.to_tree(self.labels.count),
        }

    def scorer(self) -> Scorer:
        return Scorer(self.weights, self.features.program, self.labels)

    def decode(self, batch: Batch) -> IntArray:
        return pruned_search(self.scorer(), self.settings).decode(batch)


def pruned_search(scorer: Scorer, settings: PerceptronSettings) -> Search:
    unit = settings.pruning * settings.margin or inf
    return Search(scorer, settings.beam, *(gap * unit for gap in GAPS))
