import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import FloatArray, IntArray
from stagger_py.engines.hmm.endings import Guesser
from stagger_py.lexicon import TagSets

def deepest_nodes(
    arcs: IntArray, letters: IntArray, keys: list[str], groups: IntArray, words: IntArray
) -> IntArray: ...
def sum_paths(guesser: Guesser, nodes: IntArray, candidates: TagSets) -> FloatArray: ...
def heaviest(
    offsets: IntArray, weights: FloatArray, most: int, cutoff: float
) -> tuple[IntArray, NDArray[np.intp]]: ...
