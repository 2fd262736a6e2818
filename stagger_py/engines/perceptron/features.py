"""Work out the attribute values that a set of templates needs, for a whole batch at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stagger_py.arrays import HashArray, IntArray, SingleArray, ints
from stagger_py.engines.perceptron.attributes import TOKEN_ATTRIBUTES, WORD_ATTRIBUTES, Facts
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.engines.perceptron.templates import Anchor, Program, Templates
from stagger_py.engines.perceptron.word_tables import ClusterTable, VectorTable
from stagger_py.lexicon import Lattice, TagFilter
from stagger_py.model_file import Section, Tree

_NO_ANCHOR = 1


@dataclass(frozen=True)
class Features:
    templates: Templates
    vectors: Sequence[VectorTable] = ()
    # Their levels are the attributes cluster1, cluster2 and so on, table after table.
    clusters: Sequence[ClusterTable] = ()
    # Names of further attributes, whose values the caller gives for each word or each token.
    given_for_words: Sequence[str] = ()
    given_for_tokens: Sequence[str] = ()

    @classmethod
    def load(
        cls,
        section: Section,
        given_for_words: Sequence[str] = (),
        given_for_tokens: Sequence[str] = (),
    ) -> "Features":
        return cls(
            Templates.load(section.child("templates")),
            [VectorTable.load(table) for table in section.children("vectors")],
            [ClusterTable.load(table) for table in section.children("clusters")],
            given_for_words,
            given_for_tokens,
        )

    def to_tree(self) -> Tree:
        return {
            "templates": self.templates.to_tree(),
            "vectors": {str(i): table.to_tree() for i, table in enumerate(self.vectors)},
            "clusters": {str(i): table.to_tree() for i, table in enumerate(self.clusters)},
        }

    @cached_property
    def program(self) -> Program:
        levels = sum(table.classes.shape[1] for table in self.clusters)
        return self.templates.compile(
            {*WORD_ATTRIBUTES, *self.given_for_words, *(f"cluster{i + 1}" for i in range(levels))},
            {*TOKEN_ATTRIBUTES, *self.given_for_tokens},
            sum(table.matrix.shape[1] for table in self.vectors),
        )

    def cluster_values(self, keys: list[str]) -> dict[str, HashArray]:
        levels = (level for table in self.clusters for level in table.look_up(keys).T)
        return {f"cluster{number}": level for number, level in enumerate(levels, 1)}

    def vector_values(self, keys: list[str]) -> SingleArray:
        nothing = np.empty((len(keys), 0), np.float32)
        return np.hstack([nothing, *(table.look_up(keys) for table in self.vectors)])

    def encode(
        self,
        lattice: Lattice,
        tag_filter: TagFilter,
        given: Mapping[str, HashArray] | None = None,
        *,
        candidate_labels: IntArray | None = None,
        guesses: IntArray | None = None,
        rivals: IntArray | None = None,
    ) -> Batch:
        program, facts = self.program, Facts(lattice, tag_filter, guesses, rivals)
        values = {**self.cluster_values(lattice.keys), **(given or {})}

        def value_of(name: str) -> HashArray:
            if name not in values:
                values[name] = (WORD_ATTRIBUTES.get(name) or TOKEN_ATTRIBUTES[name])(facts)
            return values[name]

        of_words = np.empty((len(lattice.words), len(program.word_columns)), np.uint32)
        for column, name in enumerate(program.word_columns):
            of_words[:, column] = value_of(name)

        used = {anchor for _, anchor in program.token_columns if anchor}
        places = {name: _find(self.templates.anchors[name], facts) for name in used}
        of_tokens = np.empty((lattice.token_count, len(program.token_columns)), np.uint32)
        for column, (name, anchor) in enumerate(program.token_columns):
            found = value_of(name)
            if name not in TOKEN_ATTRIBUTES and name not in self.given_for_tokens:
                found = found[lattice.words.ids]
            if anchor:
                found = np.append(found, np.uint32(_NO_ANCHOR))[places[anchor]]
            of_tokens[:, column] = found

        labels = ints(()) if candidate_labels is None else candidate_labels
        return Batch(lattice, of_words, of_tokens, self.vector_values(lattice.keys), labels)


def _find(anchor: Anchor, facts: Facts) -> IntArray:
    """The token that each token is anchored to, or -1."""
    tagset, words = facts.tag_filter.tagset, facts.lattice.words
    fitting_tags = np.zeros(len(tagset) + 1, np.bool_)
    fitting_tags[list(tagset.compatible(anchor.tags))] = True
    fits = fitting_tags[facts.guessed_tags]
    tokens = np.arange(len(fits), dtype=np.int32)
    starts, lengths = words.sentence_starts, np.diff(words.sentence_starts)
    places = np.concatenate(([-1], np.flatnonzero(fits), [len(fits)])).astype(np.int32)
    if anchor.reach < 0:
        nearest = places[np.cumsum(fits) - fits]
        within = nearest >= np.maximum(tokens + anchor.reach, np.repeat(starts[:-1], lengths))
    else:
        nearest = places[np.cumsum(fits) + 1]
        within = nearest <= np.minimum(tokens + anchor.reach, np.repeat(starts[1:], lengths) - 1)
    return np.where(within, nearest, -1)
