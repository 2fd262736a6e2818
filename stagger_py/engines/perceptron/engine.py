"""The perceptron as a tagging engine."""

from dataclasses import dataclass

import numpy as np

from stagger_py.arrays import FloatArray, IntArray, ints
from stagger_py.engines.perceptron.evidence import evidence
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.model import LinearModel
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.engines.perceptron.search import Search
from stagger_py.engines.perceptron.settings import PerceptronSettings
from stagger_py.engines.protocol import Reason
from stagger_py.lexicon import Lattice, TagFilter
from stagger_py.model_file import Section, Tree

# A candidate this many temperatures behind the best has no probability worth computing.
_NEGLIGIBLE = 14
_TEMPERATURES = (1e-6, 1e12)


def encode(features: Features, parts: bool, lattice: Lattice, tag_filter: TagFilter) -> Batch:
    labels = evidence(lattice, tag_filter) if parts else ints(())
    return features.encode(lattice, tag_filter, candidate_labels=labels)


@dataclass(frozen=True)
class Perceptron:
    model: LinearModel
    tag_filter: TagFilter
    # Divides scores to make them log probabilities.
    temperature: float

    @classmethod
    def load(cls, section: Section, tag_filter: TagFilter) -> "Perceptron":
        temperature = section.value("temperature", float)
        section.require(_TEMPERATURES[0] < temperature < _TEMPERATURES[1], "temperature")
        return cls(LinearModel.load(section, tag_filter.tagset.tags), tag_filter, temperature)

    def to_tree(self) -> Tree:
        return {**self.model.to_tree(), "temperature": self.temperature}

    @property
    def settings(self) -> PerceptronSettings:
        return self.model.settings

    def encode(self, lattice: Lattice) -> Batch:
        return encode(self.model.features, self.settings.parts, lattice, self.tag_filter)

    def choose(self, lattice: Lattice) -> IntArray:
        return self.model.decode(self.encode(lattice))

    def probabilities(self, lattice: Lattice) -> FloatArray:
        from stagger_py.engines.perceptron.marginals import marginals

        search = Search(self.model.scorer(), 1, candidate_gap=_NEGLIGIBLE * self.temperature)
        total = int(lattice.candidates.sizes[lattice.candidate_rows].sum())
        return marginals(search, self.encode(lattice), self.temperature, total)

    def explain(self, lattice: Lattice, tags: IntArray) -> list[list[Reason]]:
        """Scores are in the unit of log probabilities."""
        model, batch, scorer = self.model, self.encode(lattice), self.model.scorer()
        program = model.features.program
        labels_of_tags = model.labels.of_tags.as_matrix(model.labels.count)
        kinds = evidence(lattice, self.tag_filter)
        vectors = model.features.vector_values(lattice.keys)
        vector_rows = np.array([model.weights.row(key) for key in program.vector_keys.tolist()])
        starts = lattice.words.sentence_starts.tolist()
        reasons = []
        for sentence in range(len(starts) - 1):
            previous = before_previous = len(self.tag_filter.tagset)
            for token in range(starts[sentence], starts[sentence + 1]):
                keys = scorer.feature_keys(batch, sentence, token, previous, before_previous)
                rows = {
                    template: model.weights.row(key)
                    for template, key in zip(program.templates, keys, strict=True)
                    if key
                }
                if len(vector_rows):
                    rows["embedding"] = vectors[lattice.words.ids[token]] @ vector_rows
                row = lattice.candidate_rows[token]
                own = slice(*lattice.candidates.offsets[row : row + 2])
                labels = labels_of_tags[lattice.candidates.tags[own]] / self.temperature
                if self.settings.parts:
                    labels[np.arange(len(labels)), kinds[own]] = 1 / self.temperature
                reasons.append([Reason(name, (labels @ w).tolist()) for name, w in rows.items()])
                previous, before_previous = int(tags[token]), previous
        return reasons
