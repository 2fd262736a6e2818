"""Names for the array types that the kernels take, and helpers for rows of unequal length."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

BoolArray = NDArray[np.bool_]
ByteArray = NDArray[np.uint8]
IntArray = NDArray[np.int32]
HashArray = NDArray[np.uint32]
SingleArray = NDArray[np.float32]
FloatArray = NDArray[np.float64]


def ints(values: Iterable[int]) -> IntArray:
    return np.fromiter(values, np.int32)


def offsets_of(lengths: ArrayLike) -> IntArray:
    """Where each row starts in a flat array, and last where the array ends."""
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.int32)


def ranges(starts: IntArray, lengths: IntArray) -> IntArray:
    """The indices of each `range(start, start + length)`, joined."""
    offsets = offsets_of(lengths)
    return np.repeat(starts - offsets[:-1], lengths) + np.arange(offsets[-1], dtype=np.int32)
