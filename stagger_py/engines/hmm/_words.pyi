import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import FloatArray, IntArray
from stagger_py.lexicon import TagSets

def deepest_nodes(
    arcs: IntArray, letters: IntArray, keys: list[str], groups: IntArray, words: IntArray
) -> IntArray: ...
def sum_paths(
    parents: IntArray,
    node_tags: TagSets,
    counts: FloatArray,
    own: FloatArray,
    inherited: FloatArray,
    nodes: IntArray,
    candidates: TagSets,
    tag_count: int,
) -> FloatArray: ...
def shared_tags(
    candidates: TagSets, other: TagSets, other_rows: IntArray
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]: ...
def heaviest(
    offsets: IntArray, weights: FloatArray, most: int, cutoff: float
) -> tuple[IntArray, NDArray[np.intp]]: ...
