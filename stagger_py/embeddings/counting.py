"""Word vectors from a truncated SVD of how often each word has each neighbour."""

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import svds

from stagger_py.arrays import SingleArray
from stagger_py.embeddings.corpus import REACH, Corpus
from stagger_py.embeddings.vectors import unit_rows
from stagger_py.errors import InputError
from stagger_py.progress import Progress

# The commonest words are told apart as neighbours, and all others count as one.
CONTEXT_WORDS = 4000
# Keeps a neighbour that is seen only a few times from looking very informative.
_SMOOTHING = 20
_TOKENS_AT_ONCE = 1_000_000


def factorise(corpus: Corpus, dimensions: int, seed: int, progress: Progress) -> SingleArray:
    """A row for each word of the corpus's vocabulary."""
    scaled = count_neighbours(corpus, progress).log1p()
    # As in canonical correlation analysis, a column is divided by the root of its sum.
    scaled = scaled @ diags_array((scaled.sum(axis=0) + _SMOOTHING) ** -0.5)
    # Frequent words, whose counts are surer, have more say in choosing the dimensions.
    lengths = np.log1p(corpus.counts) / np.sqrt(scaled.power(2).sum(axis=1))
    matrix = (diags_array(lengths) @ scaled).astype(np.float32)
    if dimensions >= len(corpus.words):
        raise InputError(
            f"only {len(corpus.words)} words get a vector, too few for {dimensions} dimensions. "
            "Give more text, or lower --min-count or --dimensions."
        )
    progress.update("Factorising", 0, None)
    start = np.random.default_rng(seed).standard_normal(min(matrix.shape), np.float32)
    left, values, _ = svds(matrix, dimensions, v0=start, tol=1e-2)
    return unit_rows((left * np.sqrt(values))[:, np.argsort(-values)])


def count_neighbours(corpus: Corpus, progress: Progress) -> "csr_array[np.float64]":
    """A row for each word; a column for each left neighbour, then for each right neighbour."""
    other, boundary = CONTEXT_WORDS, CONTEXT_WORDS + 1
    columns = np.minimum(np.arange(corpus.boundary + 1), other)
    columns[corpus.rare], columns[corpus.boundary] = other, boundary
    side = boundary + 1
    counts = csr_array((len(corpus.words), 2 * side), dtype=np.float64)
    for start in range(0, corpus.length, _TOKENS_AT_ONCE):
        progress.update("Counting neighbours", start, corpus.length)
        left, words, right = corpus.windows(start, _TOKENS_AT_ONCE).T[REACH - 1 : REACH + 2]
        cells = np.tile(words, 2), np.concatenate((columns[left], side + columns[right]))
        counts = counts + csr_array((np.ones(2 * len(words)), cells), counts.shape)
    return counts
