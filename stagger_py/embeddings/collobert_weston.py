"""Word vectors from a network that learns to tell real windows of text from corrupted ones.

Collobert and Weston (2008), as in sections 3.4 and 5.2 of Östling (2013).
"""

import math

import numpy as np

from stagger_py.arrays import SingleArray
from stagger_py.embeddings.corpus import REACH, Corpus
from stagger_py.embeddings.network import descend
from stagger_py.progress import Progress

HIDDEN_UNITS = 48
_VECTOR_RATE = 0.3
_NETWORK_RATE = 0.003
_VECTOR_SPREAD = 0.1
_NOISE_POWER = 0.0
_THIN = 1e-4
# A batch mixes many stretches of text, since a corpus is often ordered by genre.
_STRETCH = 512
_STRETCHES_A_BATCH = 64
_REPORTS = 10


def learn(
    corpus: Corpus, dimensions: int, passes: int, seed: int, progress: Progress
) -> SingleArray:
    """A row for each word of the corpus's vocabulary."""
    random = np.random.default_rng(seed)

    def normal(spread: float, *shape: int) -> SingleArray:
        return np.float32(spread) * random.standard_normal(shape, np.float32)

    vectors = normal(_VECTOR_SPREAD, corpus.boundary + 1, dimensions)
    weights = normal(dimensions**-0.5, 2 * REACH + 1, dimensions, HIDDEN_UNITS)
    bias = normal(1, HIDDEN_UNITS)
    output = normal(HIDDEN_UNITS**-0.5, HIDDEN_UNITS)
    kept = np.minimum(1, np.sqrt(_THIN * corpus.counts.sum() / corpus.counts))
    noise = np.cumsum((corpus.counts * kept) ** _NOISE_POWER)

    starts = np.arange(0, corpus.length, _STRETCH)
    batch_count = math.ceil(len(starts) / _STRETCHES_A_BATCH)
    done, total = 0, passes * batch_count
    for number in range(1, passes + 1):
        loss = steps = 0.0
        for batch in np.array_split(random.permutation(starts), batch_count):
            progress.update("Training the network", done, total)
            windows = np.concatenate([corpus.windows(start, _STRETCH) for start in batch])
            windows = windows[random.random(len(windows)) < kept[windows[:, REACH]]]
            windows = windows[random.permutation(len(windows))]
            impostors = noise.searchsorted(random.random(len(windows)) * noise[-1]).astype(np.int32)
            rates = np.array([_VECTOR_RATE, _NETWORK_RATE]) * (1 - done / total)
            loss += descend(vectors, weights, bias, output, windows, impostors, *rates)
            steps += len(windows)
            done += 1
        progress.report(f"pass {number}: mean loss {loss / max(1, steps):.4f} {steps}")
    return vectors[: len(corpus.words)]
