import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import ByteArray, IntArray

def number_forms(sentences: list[list[str]]) -> tuple[list[str], IntArray, IntArray]: ...
def capitals_of(forms: list[str]) -> ByteArray: ...
def merge_rows(
    offsets: IntArray,
    tags: IntArray,
    rows: IntArray,
    other_offsets: IntArray,
    other_tags: IntArray,
    other_rows: IntArray,
    room: int,
) -> tuple[IntArray, IntArray]: ...
def intersect_rows(
    offsets: IntArray,
    tags: IntArray,
    other_offsets: IntArray,
    other_tags: IntArray,
    other_rows: IntArray,
) -> tuple[IntArray, IntArray, IntArray]: ...
def stretched(keys: list[str], indices: NDArray[np.intp]) -> list[int]: ...
def lowered(forms: list[str], capitals: ByteArray) -> list[str]: ...
def name_rows(names: tuple[str, ...], indices: IntArray, offsets: IntArray) -> list[list[str]]: ...
