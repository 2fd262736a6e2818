"""What every layer above the tags offers, and what it works from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from stagger_py.arrays import IntArray
from stagger_py.engines import Engine
from stagger_py.lexicon import Lattice, TagFilter
from stagger_py.model_file import Tree


@dataclass(frozen=True)
class Tagged:
    """A batch of sentences with a tag index for each token."""

    sentences: list[list[str]]
    lattice: Lattice
    tags: IntArray
    tag_filter: TagFilter
    engine: Engine


class Annotator(Protocol):
    def annotate(self, tagged: Tagged) -> Mapping[str, Sequence[str]]:
        """Columns of `Sentence` by name, each with a value for every token of the batch."""

    def to_tree(self) -> Tree: ...
