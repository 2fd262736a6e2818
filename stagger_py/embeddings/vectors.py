"""Word vectors: one row of numbers for each word."""

from dataclasses import dataclass

import numpy as np

from stagger_py.arrays import FloatArray, SingleArray
from stagger_py.errors import InputError
from stagger_py.lexicon import key_of

# A vector of this length weighs as much in a perceptron's update as four binary features.
FEATURE_LENGTH = 2.0
MAX_DIMENSIONS = 4096


@dataclass(frozen=True, eq=False)
class Vectors:
    """Row i of `matrix` belongs to `words[i]`. Words are distinct and in lower case."""

    words: list[str]
    matrix: SingleArray

    def neighbours(self, form: str, count: int = 10) -> list[tuple[str, float]]:
        """The words nearest to this one, each with its cosine similarity."""
        if key_of(form) not in self.words:
            raise InputError(f'there is no vector for "{form}".')
        row = self.words.index(key_of(form))
        directions = unit_rows(self.matrix)
        similarities = directions @ directions[row]
        nearest = np.argsort(-similarities, kind="stable")
        return [(self.words[at], float(similarities[at])) for at in nearest[nearest != row][:count]]


def unit_rows(matrix: SingleArray | FloatArray) -> SingleArray:
    """Scale each row to length one. A row of zeros stays as it is."""
    lengths = np.linalg.norm(matrix, axis=1, keepdims=True)
    return (matrix / np.where(lengths > 0, lengths, 1)).astype(np.float32)


def as_features(words: list[str], matrix: SingleArray) -> Vectors:
    """Centre and scale newly trained vectors, so that a tagger can use them as they are."""
    return Vectors(words, FEATURE_LENGTH * unit_rows(matrix - matrix.mean(axis=0)))
