"""The perceptron as a tagging engine."""

from dataclasses import dataclass

import numpy as np

from stagger_py.arrays import FloatArray, IntArray
from stagger_py.engines import hmm
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.guide import GRADES, Options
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
# The first pass's share in a probability, and the power that softens its opinions. Two models
# find more of the errors than one. Chosen on development data.
_GUIDE_SHARE = 0.2
_GUIDE_POWER = 0.8


def encode(features: Features, options: Options, tag_filter: TagFilter) -> Batch:
    return features.encode(
        options.lattice,
        tag_filter,
        candidate_labels=options.grades,
        guesses=options.guesses,
        rivals=options.rivals,
    )


@dataclass(frozen=True, eq=False)
class Perceptron:
    model: LinearModel
    guide: hmm.Hmm | None
    tag_filter: TagFilter
    # Divides scores to make them log probabilities.
    temperature: float

    @classmethod
    def load(cls, section: Section, tag_filter: TagFilter) -> "Perceptron":
        temperature = section.value("temperature", float)
        section.require(_TEMPERATURES[0] < temperature < _TEMPERATURES[1], "temperature")
        guide = hmm.load(section.child("guide"), tag_filter) if "guide" in section else None
        model = LinearModel.load(section, tag_filter.tagset.tags, grades=GRADES if guide else 0)
        return cls(model, guide, tag_filter, temperature)

    def to_tree(self) -> Tree:
        guide = self.guide.to_tree() if self.guide else None
        return {**self.model.to_tree(), "guide": guide, "temperature": self.temperature}

    @property
    def settings(self) -> PerceptronSettings:
        return self.model.settings

    def options(self, lattice: Lattice) -> Options:
        return Options.of(lattice, self.guide, self.settings.cutoff)

    def encode(self, options: Options) -> Batch:
        return encode(self.model.features, options, self.tag_filter)

    def choose(self, lattice: Lattice) -> IntArray:
        return self.model.decode(self.encode(self.options(lattice)))

    def probabilities(self, lattice: Lattice) -> FloatArray:
        # The errors among the tokens that the first pass settles matter here, so more tags are
        # weighed than in tagging. But no more than in training: of those, the model knows nothing.
        options = Options.of(lattice, self.guide, self.settings.training_cutoff)
        own = self.marginals(options, self.encode(options))
        if self.guide is None:
            return own
        candidates = lattice.token_candidates()
        tokens = candidates.row_of_tags
        mixed = self.guide.probabilities(lattice) ** _GUIDE_POWER
        mixed *= _GUIDE_SHARE / np.bincount(tokens, mixed)[tokens]
        shortlists = options.lattice.candidates
        _, places, _ = candidates.intersect(shortlists, options.lattice.candidate_rows)
        mixed[places] += (1 - _GUIDE_SHARE) * own
        return mixed

    def marginals(self, options: Options, batch: Batch) -> FloatArray:
        """The perceptron's own probability for each of the options."""
        from stagger_py.engines.perceptron.marginals import marginals

        search = Search(self.model.scorer(), 1, candidate_gap=_NEGLIGIBLE * self.temperature)
        total = int(options.lattice.candidates.sizes[options.lattice.candidate_rows].sum())
        return marginals(search, batch, self.temperature, total)

    def explain(self, lattice: Lattice, tags: IntArray) -> list[list[Reason]]:
        from stagger_py.engines.perceptron.reasons import reasons

        return reasons(self, lattice, tags)
