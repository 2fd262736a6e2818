"""Named entities: the perceptron over IOB labels, with lists of names among its features."""

from dataclasses import dataclass

import numpy as np

from stagger_py.annotators.labeller import Labeller, encode
from stagger_py.annotators.names.lists import LIST_ATTRIBUTES, NameLists
from stagger_py.annotators.protocol import Tagged, name_tags
from stagger_py.arrays import BoolArray, HashArray, IntArray, ints
from stagger_py.engines.perceptron.engine import Perceptron
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.lexicon import Capitals, TagFilter, TagSets
from stagger_py.model_file import Section, Tree
from stagger_py.sentence import TokenType

# The first levels of the tagging engine's clusters, which are not stored twice.
CLUSTER_ATTRIBUTES = ("cluster1", "cluster2", "cluster3", "cluster4")
WORD_ATTRIBUTES = (*LIST_ATTRIBUTES, "cue", *CLUSTER_ATTRIBUTES)
# How many words in lower case may follow a capital within a name.
REACH = 3
MAX_TYPES = 200


@dataclass(frozen=True, eq=False)
class Scheme:
    """Label 0 is outside names. Type t has the label 2t + 1 at a name's start, and then 2t + 2."""

    types: list[str]
    # Whether names of each type may stand far from any capital, as dates do.
    anywhere: BoolArray
    lists: NameLists

    @property
    def labels(self) -> list[str]:
        return ["O", *(f"{prefix}-{name}" for name in self.types for prefix in "BI")]

    @property
    def perceptron_labels(self) -> list[str]:
        """Written so that labels share weights through their type and through their prefix."""
        return ["O", *(f"{name}|{prefix}" for name in self.types for prefix in "BI")]

    def candidates(self, tagged: Tagged) -> tuple[TagSets, IntArray]:
        """Two rows for each word, far from a capital and near one, and each token's row."""
        words, tokens = tagged.lattice.words, np.arange(len(tagged.tags), dtype=np.int32)
        latest = np.maximum.accumulate(np.where(may_start_name(tagged), tokens, -1))
        starts = np.repeat(words.sentence_starts[:-1], np.diff(words.sentence_starts))
        near = latest >= np.maximum(tokens - REACH, starts)
        far = np.flatnonzero(np.concatenate(([True], np.repeat(self.anywhere, 2))))
        kinds = TagSets.of([far.tolist(), range(2 * len(self.types) + 1)])
        return kinds.take(np.tile(ints((0, 1)), len(words))), words.ids * 2 + near

    def encode(self, features: Features, tagged: Tagged) -> Batch:
        keys = tagged.lattice.words.keys
        given: dict[str, HashArray] = dict.fromkeys(
            CLUSTER_ATTRIBUTES, np.zeros(len(keys), np.uint32)
        )
        if isinstance(tagged.engine, Perceptron):
            given |= tagged.engine.model.features.cluster_values(keys)
        return encode(features, tagged, *self.candidates(tagged), given | self.lists.values(keys))


@dataclass(frozen=True, eq=False)
class NameFinder:
    scheme: Scheme
    labeller: Labeller

    def to_tree(self) -> Tree:
        anywhere, lists = self.scheme.anywhere.astype(np.uint8), self.scheme.lists.to_tree()
        return {**self.labeller.to_tree(), "anywhere": anywhere, "lists": lists}

    def choose(self, tagged: Tagged) -> IntArray:
        """Each token's label, where a name always starts with its B."""
        model = self.labeller.model
        labels = model.decode(self.scheme.encode(model.features, tagged))
        types = (labels + 1) // 2
        previous = np.concatenate(([0], types))
        previous[tagged.lattice.words.sentence_starts] = 0
        return np.where((types > 0) & (types != previous[:-1]), 2 * types - 1, labels)

    def annotate(self, tagged: Tagged) -> dict[str, list[str]]:
        return {"entities": np.array(self.scheme.labels, object)[self.choose(tagged)].tolist()}


def may_start_name(tagged: Tagged) -> BoolArray:
    """Whether each token is tagged as a name or has a capital, but not as `Den` first has."""
    words, tag_filter = tagged.lattice.words, tagged.tag_filter
    is_open = tag_filter.open_tags.as_matrix(len(tag_filter.tagset))[TokenType.LATIN]
    explained = words.initial & (words.capitals == Capitals.CAPITALISED) & ~tagged.lattice.guessed
    has_capital: BoolArray = (words.capitals > Capitals.LOWER)[words.ids]
    has_capital &= is_open[tagged.tags] | ~explained[words.ids]
    return has_capital | name_tags(tag_filter.tagset)[tagged.tags]


def load(section: Section, tag_filter: TagFilter) -> NameFinder:
    labeller = Labeller.load(section, WORD_ATTRIBUTES)
    types = [label.removesuffix("|B") for label in labeller.labels[1::2]]
    section.require(len(types) <= MAX_TYPES, "labels")
    anywhere = section.array("anywhere", np.uint8, (len(types),)) > 0
    scheme = Scheme(types, anywhere, NameLists.load(section.child("lists")))
    section.require(all(types) and scheme.perceptron_labels == labeller.labels, "labels")
    return NameFinder(scheme, labeller)
