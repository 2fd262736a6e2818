"""Word vectors from a network that learns to tell real windows of text from corrupted ones.

Collobert and Weston (2008), as in sections 3.4 and 5.2 of Östling (2013). The paper makes ten
billion updates. To get by with far fewer, examples are sampled as in word2vec.
"""

import math
from collections.abc import Iterator

import numpy as np

from stagger_py.arrays import FloatArray, IntArray, SingleArray
from stagger_py.embeddings.corpus import REACH, Corpus
from stagger_py.embeddings.network import descend
from stagger_py.progress import Progress

HIDDEN_UNITS = 48
# Both fall linearly to zero.
_VECTOR_RATE = 0.05
_NETWORK_RATE = 0.001
# Windows around a word are thinned out when it has more than this share of the text and count.
_COMMON_SHARE = 1e-5
_COMMON_COUNT = 100
# The paper draws impostors uniformly, but then most are given away by being rare.
_IMPOSTOR_POWER = 0.75
# A batch mixes many stretches of text, since a corpus is often ordered by genre.
_STRETCH_TOKENS = 512
_STRETCHES_A_BATCH = 64


def learn(
    corpus: Corpus, dimensions: int, passes: int, seed: int, progress: Progress
) -> SingleArray:
    """A row for each word of the corpus's vocabulary."""
    random = np.random.default_rng(seed)

    def normal(spread: float, *shape: int) -> SingleArray:
        return np.float32(spread) * random.standard_normal(shape, np.float32)

    vectors = normal(0.01, corpus.boundary + 1, dimensions)
    weights = normal(dimensions**-0.5, 2 * REACH + 1, dimensions, HIDDEN_UNITS)
    # Where the units are linear, the context cancels out of the loss, so they start elsewhere.
    bias = normal(1, HIDDEN_UNITS)
    output = normal(HIDDEN_UNITS**-0.5, HIDDEN_UNITS)

    common = max(_COMMON_COUNT, _COMMON_SHARE * corpus.counts.sum())
    kept = np.minimum(1, np.sqrt(common / corpus.counts))
    chances = np.cumsum((corpus.counts * kept) ** _IMPOSTOR_POWER)
    batches = math.ceil(corpus.length / (_STRETCH_TOKENS * _STRETCHES_A_BATCH))
    # Wide vectors take longer, and an interrupt has to wait for the kernel.
    slices = math.ceil(dimensions / 48)
    for number in range(passes):
        loss = steps = 0.0
        for done, windows in enumerate(_batches(corpus, batches, kept, random), number * batches):
            progress.update("Training the network", done, passes * batches)
            left = 1 - done / (passes * batches)
            rates = left * _VECTOR_RATE, left * _NETWORK_RATE
            for part in np.array_split(windows, slices):
                draws = random.random(len(part)) * chances[-1]
                impostors = chances.searchsorted(draws).astype(np.int32)
                loss += descend(vectors, weights, bias, output, part, impostors, *rates)
            steps += len(windows)
        progress.report(f"pass {number + 1}: {steps:,.0f} windows, loss {loss / max(1, steps):.4f}")
    return vectors[: len(corpus.words)]


def _batches(
    corpus: Corpus, count: int, kept: FloatArray, random: np.random.Generator
) -> Iterator[IntArray]:
    """One pass over the text in random order. `kept` is each word's chance to be learned from."""
    starts = random.permutation(np.arange(0, corpus.length, _STRETCH_TOKENS))
    for batch in np.array_split(starts, count):
        windows = np.concatenate([corpus.windows(start, _STRETCH_TOKENS) for start in batch])
        chosen = np.flatnonzero(random.random(len(windows)) < kept[windows[:, REACH]])
        yield windows[random.permutation(chosen)]
