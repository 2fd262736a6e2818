"""The tagging perceptron put to other labels, with the chosen tags among its features."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stagger_py.annotators.protocol import Tagged, is_one_cell
from stagger_py.arrays import HashArray, IntArray, ints
from stagger_py.engines.perceptron.attributes import coded
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.labels import Labels
from stagger_py.engines.perceptron.model import LinearModel
from stagger_py.engines.perceptron.packed import PackedWeights
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.lexicon import TagSets
from stagger_py.model_file import Section, Tree
from stagger_py.tagset import MAX_TAGS

# The chosen tag and its word class. In these templates, `tag` is an earlier label.
TAG_ATTRIBUTES = ("pos", "pos_class")


@dataclass(frozen=True, eq=False)
class Labeller:
    # Labels share weights through the parts between their bars.
    labels: list[str]
    model: LinearModel

    @classmethod
    def load(
        cls, section: Section, of_words: Sequence[str] = (), of_tokens: Sequence[str] = ()
    ) -> "Labeller":
        labels = section.strings("labels")
        section.require(0 < len(labels) <= MAX_TAGS and all(labels), "labels")
        section.require(is_one_cell("".join(labels)), "labels")
        model = LinearModel.load(section, labels, of_words, (*TAG_ATTRIBUTES, *of_tokens))
        return cls(labels, model)

    def to_tree(self) -> Tree:
        return {**self.model.to_tree(), "labels": self.labels}

    def weights_for(self, labels: Labels) -> PackedWeights:
        """Our weights, renumbered for a list of labels that begins with ours."""
        old, packed = self.model.labels, self.model.packed
        # A part is known by the labels that have it.
        columns = labels.of_tags.as_matrix(labels.count)[: len(self.labels)].T
        places = {column.tobytes(): place for place, column in enumerate(columns)}
        moved = ints(places.get(c.tobytes(), 0) for c in old.of_tags.as_matrix(old.count).T)
        keys = np.repeat(packed.keys, packed.sizes)
        values = (packed.values * packed.scale).astype(np.float32)
        return PackedWeights.mean_of([(keys, moved[packed.labels].astype(np.uint16), values)])


def encode(
    features: Features,
    tagged: Tagged,
    candidates: TagSets,
    rows: IntArray,
    given: Mapping[str, HashArray] | None = None,
) -> Batch:
    """Token t has the labels in row `rows[t]`. Only tokens of one word may share a row."""
    classes = ints(tagged.tag_filter.tagset.class_indices)[tagged.tags]
    values = {"pos": coded(tagged.tags), "pos_class": coded(classes), **(given or {})}
    lattice = replace(tagged.lattice, candidates=candidates, candidate_rows=rows)
    # These attributes read the lattice's candidates as tags, which they no longer are.
    nothing = np.zeros(len(lattice.words), np.uint32)
    return features.encode(
        lattice, tagged.tag_filter, values | {"options": nothing, "classes": nothing}
    )
