from stagger_py.arrays import HashArray, IntArray, SingleArray
from stagger_py.engines.perceptron.labels import Labels
from stagger_py.engines.perceptron.templates import Program
from stagger_py.engines.perceptron.weights import Weights
from stagger_py.lexicon import Lattice

class Batch:
    """A lattice with the attribute values of its words and tokens, a row for each attribute.

    `candidate_labels` is empty, or has one more label for each of `lattice.candidates.tags`.
    """

    @property
    def sentence_lengths(self) -> IntArray: ...
    def __init__(
        self,
        lattice: Lattice,
        word_values: HashArray,
        token_values: HashArray,
        anchor_bits: HashArray,
        vectors: SingleArray,
        candidate_labels: IntArray,
    ) -> None: ...

class Scorer:
    def __init__(self, weights: Weights, program: Program, labels: Labels) -> None: ...
    def feature_keys(
        self, batch: Batch, sentence: int, token: int, previous: int, before_previous: int
    ) -> list[int]: ...
