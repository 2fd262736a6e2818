"""Train word vectors on tokenized text."""

from collections.abc import Iterable, Sequence

from stagger_py.embeddings.vectors import MAX_DIMENSIONS, Vectors, as_features
from stagger_py.errors import SettingError
from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence

METHODS = ("svd", "cw")


def train_vectors(
    sentences: Iterable[Sentence | Sequence[str]],
    method: str = "svd",
    *,
    dimensions: int = 48,
    min_count: int = 3,
    max_words: int = 200_000,
    passes: int = 20,
    seed: int = 1,
    progress: Progress = SILENT,
) -> Vectors:
    """Read the sentences once, and return vectors for their words, commonest first.

    `svd` factorises counts of neighbours. `cw` makes `passes` with Collobert and Weston's network.
    """
    from stagger_py.embeddings.corpus import spooled_corpus

    if method not in METHODS:
        raise SettingError(f'there is no method "{method}". Choose from: {", ".join(METHODS)}.')
    if not 1 <= dimensions <= MAX_DIMENSIONS:
        raise SettingError(f"dimensions must be from 1 to {MAX_DIMENSIONS}.")
    if min(min_count, max_words - 1, passes, seed + 1) < 1:
        raise SettingError("min_count and passes must be at least 1, max_words 2, and seed 0.")
    with spooled_corpus(sentences, min_count, max_words, progress) as corpus:
        if method == "svd":
            from stagger_py.embeddings.counting import factorise

            return as_features(corpus.words, factorise(corpus, dimensions, seed, progress))
        from stagger_py.embeddings.collobert_weston import learn

        return as_features(corpus.words, learn(corpus, dimensions, passes, seed, progress))
