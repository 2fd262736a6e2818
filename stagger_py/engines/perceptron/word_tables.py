"""Word vectors and clusters as a model keeps them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import HashArray, SingleArray
from stagger_py.engines.perceptron.templates import hash_text
from stagger_py.lexicon import WordMap, key_of
from stagger_py.model_file import Section, Tree

if TYPE_CHECKING:
    from stagger_py.embeddings import Vectors

MAX_COLUMNS = 4096
_HALF_PRECISION_LIMIT = 65_000


@dataclass(frozen=True, eq=False)
class VectorTable:
    rows: WordMap
    # The last row, for missing words, is zero.
    matrix: NDArray[np.float16]

    @classmethod
    def of(cls, vectors: "Vectors", limit: int, scale: float) -> "VectorTable":
        words = vectors.words[:limit]
        rows = {key_of(word): row for row, word in reversed(list(enumerate(words)))}
        matrix = np.pad(vectors.matrix[:limit] * scale, ((0, 1), (0, 0)))
        clipped = matrix.clip(-_HALF_PRECISION_LIMIT, _HALF_PRECISION_LIMIT)
        return cls(WordMap.build(rows), clipped.astype(np.float16))

    @classmethod
    def load(cls, section: Section) -> "VectorTable":
        matrix = section.array("matrix", np.float16, (None, None))
        section.require(len(matrix) and matrix.shape[1] <= MAX_COLUMNS, "matrix")
        return cls(WordMap.load(section, "rows", len(matrix)), matrix)

    def to_tree(self) -> Tree:
        return {"rows": self.rows.cells, "matrix": self.matrix}

    def look_up(self, keys: list[str]) -> SingleArray:
        return self.matrix[self.rows.get_all(keys)].astype(np.float32)


@dataclass(frozen=True, eq=False)
class ClusterTable:
    rows: WordMap
    # A column for each level. The last row is for missing words, which form a class of their own.
    classes: HashArray

    @classmethod
    def of(cls, clusters: Mapping[str, tuple[str, ...]]) -> "ClusterTable":
        distinct: dict[tuple[str, ...], int] = {}
        rows: dict[str, int] = {}
        for word, levels in clusters.items():
            rows.setdefault(key_of(word), distinct.setdefault(levels, len(distinct)))
        missing = ("\n",) * len(next(iter(distinct), ()))
        classes = [[hash_text(name) for name in levels] for levels in (*distinct, missing)]
        return cls(WordMap.build(rows), np.array(classes, np.uint32))

    @classmethod
    def load(cls, section: Section) -> "ClusterTable":
        classes = section.array("classes", np.uint32, (None, None))
        section.require(len(classes) and classes.shape[1] <= MAX_COLUMNS, "classes")
        return cls(WordMap.load(section, "rows", len(classes)), classes)

    def to_tree(self) -> Tree:
        return {"rows": self.rows.cells, "classes": self.classes}

    def look_up(self, keys: list[str]) -> HashArray:
        return self.classes.take(self.rows.get_all(keys), axis=0)
