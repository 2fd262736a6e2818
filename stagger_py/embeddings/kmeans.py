"""Word classes from spherical k-means over word vectors."""

from collections.abc import Sequence

import numpy as np

from stagger_py.arrays import FloatArray, IntArray, SingleArray
from stagger_py.embeddings.vectors import Vectors, unit_rows
from stagger_py.errors import SettingError
from stagger_py.progress import SILENT, Progress

# A word's class at each level, coarse to fine.
Clusters = dict[str, tuple[str, ...]]

MAX_LEVELS = 4
DEFAULT_SIZES = (48, 256, 1000)
_ROUNDS = 25
_CANDIDATES_A_CENTRE = 20
_SIMILARITIES_AT_ONCE = 2**21


def cluster(
    vectors: Vectors,
    sizes: Sequence[int] = DEFAULT_SIZES,
    *,
    seed: int = 1,
    progress: Progress = SILENT,
) -> Clusters:
    """Divide the words into at most so many classes, once for each size.

    Words should come commonest first: early ones have surer vectors, and so count for more.
    """
    check_sizes(sizes)
    random = np.random.default_rng(seed)
    points = unit_rows(vectors.matrix)
    weights = 1 / np.sqrt(np.arange(len(points)) + 100)
    levels = [
        map(str, _k_means(points, weights, min(size, len(points)), random, progress).tolist())
        for size in sorted(sizes)
    ]
    return dict(zip(vectors.words, zip(*levels, strict=True), strict=True))


def check_sizes(sizes: Sequence[int]) -> None:
    if not 1 <= len(sizes) <= MAX_LEVELS or min(sizes) < 2:
        raise SettingError(f"give one to {MAX_LEVELS} cluster sizes, each of at least 2.")


def _k_means(
    points: SingleArray,
    weights: FloatArray,
    size: int,
    random: np.random.Generator,
    progress: Progress,
) -> IntArray:
    from scipy.sparse import csr_array

    common = slice(_CANDIDATES_A_CENTRE * size)
    classes = _nearest(points, _spread_centres(points[common], weights[common], size, random))
    for done in range(_ROUNDS):
        progress.update(f"Finding {size:,} clusters", done, _ROUNDS)
        members = csr_array((weights, (classes, np.arange(len(points)))), (size, len(points)))
        classes = _nearest(points, unit_rows(members @ points))
    return classes


def _spread_centres(
    points: SingleArray, weights: FloatArray, size: int, random: np.random.Generator
) -> SingleArray:
    """k-means++: each centre is likely to be far from those before it."""
    distances = np.full(len(points), 2.0)
    chosen = []
    for _ in range(size):
        chances = np.cumsum(weights * distances)
        chosen.append(chances.searchsorted(random.random() * chances[-1]))
        distances = np.clip(1 - points @ points[chosen[-1]], 0, distances)
    return points[chosen]


def _nearest(points: SingleArray, centres: SingleArray) -> IntArray:
    step = max(1, _SIMILARITIES_AT_ONCE // len(centres))
    blocks = (points[start : start + step] for start in range(0, len(points), step))
    return np.concatenate([(block @ centres.T).argmax(axis=1) for block in blocks], dtype=np.int32)
