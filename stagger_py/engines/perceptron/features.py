"""Work out the attribute values that a set of templates needs, for a whole batch at once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stagger_py.arrays import HashArray, IntArray, SingleArray, ints
from stagger_py.engines.perceptron.attributes import TOKEN_ATTRIBUTES, WORD_ATTRIBUTES, Facts
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.engines.perceptron.templates import Program, Templates
from stagger_py.engines.perceptron.word_tables import ClusterTable, VectorTable
from stagger_py.lexicon import Lattice, TagFilter
from stagger_py.model_file import Section, Tree


@dataclass(frozen=True, eq=False)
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

        def matrix(names: list[str], width: int) -> HashArray:
            found = np.empty((len(names), width), np.uint32)
            for row, name in enumerate(names):
                attribute = WORD_ATTRIBUTES.get(name) or TOKEN_ATTRIBUTES.get(name)
                found[row] = values[name] if name in values or not attribute else attribute(facts)
            return found

        return Batch(
            lattice,
            matrix(program.word_attributes, len(lattice.words)),
            matrix(program.token_attributes, lattice.token_count),
            self._anchor_bits(facts),
            self.vector_values(lattice.keys),
            ints(()) if candidate_labels is None else candidate_labels,
        )

    def _anchor_bits(self, facts: Facts) -> HashArray:
        """For each token, bit a says whether it can be anchor a."""
        tagset = facts.tag_filter.tagset
        of_tags = np.zeros(len(tagset) + 1, np.uint32)
        for bit, anchor in enumerate(self.program.anchors):
            of_tags[list(tagset.compatible(anchor.tags))] |= 1 << bit
        return of_tags[facts.guessed_tags] if self.program.anchors else of_tags[:0]
