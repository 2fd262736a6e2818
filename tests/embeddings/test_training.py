from collections import Counter

import numpy as np
import pytest

from stagger_py.embeddings import Vectors, cluster, corpus, counting, train_vectors
from stagger_py.embeddings.vectors import FEATURE_LENGTH
from stagger_py.errors import InputError, SettingError
from stagger_py.progress import SILENT

methods = pytest.mark.parametrize("method", ["svd", "cw"])


@methods
def test_words_of_a_class_become_neighbours(toy_text, word_classes, method):
    vectors = train_vectors(iter(toy_text), method, dimensions=6, passes=40)
    for words in word_classes:
        assert {word for word, _ in vectors.neighbours(words[0].upper(), 3)} == set(words[1:])
    np.testing.assert_allclose(np.linalg.norm(vectors.matrix, axis=1), FEATURE_LENGTH, rtol=1e-5)


@methods
def test_the_seed_decides(toy_text, method):
    first, again = (train_vectors(toy_text, method, dimensions=4, passes=1) for _ in range(2))
    assert first.matrix.tobytes() == again.matrix.tobytes()
    if method == "cw":
        other = train_vectors(toy_text, method, dimensions=4, passes=1, seed=2)
        assert not np.allclose(first.matrix, other.matrix)


def test_the_vocabulary_is_clean_and_ordered_by_frequency():
    text = [["Sjö", "sjo\u0308", "s\xadjö", "en", "en", "en", "en", "å", "å", "ö", "ö", "ensam"]]
    assert train_vectors(text, dimensions=1, min_count=2).words == ["en", "sjö", "å", "ö"]
    assert train_vectors(text, dimensions=1, min_count=1, max_words=2).words == ["en", "sjö"]


def test_the_number_of_types_in_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(corpus, "MAX_TYPES", 3)
    with corpus.spooled_corpus([list("abcdddB")], 1, 9) as spooled:
        assert spooled.words == ["b", "a", "c"]


def test_counts_equal_plain_counting(toy_text, monkeypatch):
    monkeypatch.setattr(counting, "CONTEXT_WORDS", 5)
    monkeypatch.setattr(counting, "_TOKENS_AT_ONCE", 101)
    text = [*toy_text[:200], ["hon", "sällsynt", "hus"]]
    with corpus.spooled_corpus(text, 2, 99) as spooled:
        counts = counting.count_neighbours(spooled, SILENT).toarray()
    row = {word: number for number, word in enumerate(spooled.words)}
    expected = Counter()
    for words in text:
        columns = [6, *(min(row.get(word, 5), 5) for word in words), 6]
        for position, word in enumerate(words):
            if word in row:
                expected[row[word], columns[position]] += 1
                expected[row[word], 7 + columns[position + 2]] += 1
    assert {cell: count for cell, count in np.ndenumerate(counts) if count} == expected


def test_clusters_find_separate_groups_at_each_level():
    random = np.random.default_rng(1)
    matrix = np.tile(np.eye(6), (30, 1)) + random.normal(0, 0.05, (180, 6))
    vectors = Vectors([str(number) for number in range(180)], matrix.astype(np.float32))
    clusters = cluster(vectors, [500, 6])
    assert clusters == cluster(vectors, [6, 500])
    coarse, fine = zip(*clusters.values(), strict=True)
    assert len(set(coarse)) == 6
    assert coarse == coarse[:6] * 30
    assert len(set(fine)) == 180


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ({"method": "glove"}, SettingError, "svd, cw"),
        ({"dimensions": 0}, SettingError, "dimensions"),
        ({"passes": 0}, SettingError, "passes"),
        ({"min_count": 9999}, InputError, "--min-count"),
        ({}, InputError, "only 16 words get a vector, too few for 48 dimensions"),
    ],
)
def test_impossible_requests(toy_text, settings, error, message):
    with pytest.raises(error, match=message):
        train_vectors(toy_text, **settings)
