"""UPOS and FEATS. Word and tag give the candidates, and a perceptron chooses among them."""

from dataclasses import dataclass

import numpy as np

from stagger_py.annotators.labeller import Labeller, encode
from stagger_py.annotators.protocol import Tagged
from stagger_py.arrays import IntArray
from stagger_py.lexicon import TagFilter, TagSets, WordMap
from stagger_py.model_file import Section, Tree


@dataclass(frozen=True, eq=False)
class Candidates:
    # Row t is for tag t. The later rows are for the words that need others.
    sets: TagSets
    of_words: WordMap

    def of_pairs(self, tagged: Tagged) -> TagSets:
        rows = self.of_words.get_all(tagged.pairs.marked)
        return self.sets.take(np.where(rows >= 0, rows, tagged.pairs.tags))


@dataclass(frozen=True, eq=False)
class UdAnnotator:
    # A label is UPOS and FEATS together: `ADV|Degree=Pos`.
    labeller: Labeller
    candidates: Candidates

    def to_tree(self) -> Tree:
        sets, of_words = self.candidates.sets.to_tree(), self.candidates.of_words.cells
        return {**self.labeller.to_tree(), "sets": sets, "of_words": of_words}

    def annotate(self, tagged: Tagged) -> dict[str, list[str]]:
        model, candidates = self.labeller.model, self.candidates.of_pairs(tagged)
        chosen: IntArray = model.decode(
            encode(model.features, tagged, candidates, tagged.pairs.ids)
        )
        upos, _, feats = np.array(
            [label.partition("|") for label in self.labeller.labels], object
        ).T
        return {"upos": upos[chosen].tolist(), "feats": feats[chosen].tolist()}


def load(section: Section, tag_filter: TagFilter) -> UdAnnotator:
    labeller = Labeller.load(section)
    sets = TagSets.load(section.child("sets"), len(labeller.labels))
    section.require(len(sets) >= len(tag_filter.tagset) and sets.sizes[:-1].all(), "sets")
    return UdAnnotator(labeller, Candidates(sets, WordMap.load(section, "of_words", len(sets))))
