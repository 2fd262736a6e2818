import random
from collections import defaultdict

import numpy as np
import pytest

from stagger_py.arrays import ints
from stagger_py.engines.perceptron.learner import Learner
from stagger_py.engines.perceptron.marginals import marginals
from stagger_py.engines.perceptron.packed import PackedWeights
from stagger_py.engines.perceptron.search import Search
from stagger_py.engines.perceptron.shortlist import shortlist
from stagger_py.engines.perceptron.weights import Weights
from tests.engines.perceptron.reference import TAGS, TEMPLATES, Problem

WIDE = len(TAGS) ** 2


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("width", [1, 2, 8])
def test_the_beam_equals_the_reference(seed, width):
    problem = Problem(seed, longest=9)
    expected = [tag for s in range(6) for tag in problem.beam_search(s, width)]
    assert Search(problem.scorer()[0], width).decode(problem.batch).tolist() == expected


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("templates", [TEMPLATES, TEMPLATES[:-1], TEMPLATES[:-3]])
def test_a_wide_beam_equals_brute_force(seed, templates):
    problem = Problem(seed, templates)
    best = [max(problem.paths(s), key=lambda path: problem.score(s, path)) for s in range(6)]
    found = Search(problem.scorer()[0], WIDE).decode(problem.batch)
    assert found.tolist() == [tag for path in best for tag in path]


@pytest.mark.parametrize("seed", range(4))
def test_marginals_equal_sums_over_all_paths(seed):
    problem, temperature, expected = Problem(seed), 40, []
    for s in range(6):
        paths = np.array(problem.paths(s))
        weights = np.exp([problem.score(s, path) / temperature for path in paths.tolist()])
        for i, tags in enumerate(problem.candidates[problem.starts[s] : problem.starts[s + 1]]):
            expected += [weights[paths[:, i] == tag].sum() / weights.sum() for tag in tags]
    found = marginals(Search(problem.scorer()[0], 1), problem.batch, temperature, len(expected))
    assert found == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("margin", [0, 30])
def test_updates_equal_the_reference_and_lazy_averaging_equals_naive(seed, margin):
    problem, rng = Problem(seed, longest=4), random.Random(seed)
    allowed = [
        rng.sample(tags, min(len(tags), rng.choice([1, 1, 2]))) for tags in problem.candidates
    ]
    matrix = np.array([[tag in tags for tag in range(len(TAGS))] for tags in allowed], np.uint8)
    scorer, weights = problem.scorer(learning=True)
    learner = Learner(Search(scorer, WIDE), margin)
    steps, sums, errors = rng.choices(range(6), k=15), defaultdict(float), 0
    for s in steps:
        expected = problem.learn(s, allowed[problem.starts[s] : problem.starts[s + 1]], margin)
        assert learner.learn(problem.batch, s, ints(range(len(allowed))), matrix) == expected
        errors += expected
        for pair, weight in problem.weights.items():
            sums[pair] += weight
    assert errors
    averaged = weights.averaged()
    for feature, key in problem.keys.items():
        pairs = [(feature, label) for label in range(problem.labels.count)]
        assert weights.row(key).tolist() == [problem.weights[pair] for pair in pairs]
        naive = [sums[pair] / len(steps) for pair in pairs]
        assert averaged.row(key) == pytest.approx(naive, abs=1e-4)


def test_packing_takes_the_mean_of_runs_and_drops_small_weights():
    def run(*entries):
        keys, labels, values = zip(*entries, strict=True)
        return np.array(keys, np.uint32), np.array(labels, np.uint16), np.array(values, np.float32)

    runs = [run((7, 0, 4), (7, 2, 1), (9, 1, -6)), run((7, 0, 2))]
    weights = PackedWeights.mean_of(runs, min_weight=1).unpack(3)
    assert weights.row(7) == pytest.approx([3, 0, 0], abs=1e-3)
    assert weights.row(9) == pytest.approx([0, -3, 0], abs=1e-3)
    assert not weights.row(8).any()


def test_keys_made_to_collide_are_refused_rather_than_probed_for_ever():
    keys = (np.arange(1, 5000, dtype=np.uint32) << 16).astype(np.uint32)
    ones = np.ones(len(keys), np.uint16)
    with pytest.raises(ValueError, match="not hashes"):
        Weights.unpack(3, keys, ones, ones, ones.astype(np.int16), 1.0)


@pytest.mark.parametrize("seed", range(5))
def test_the_shortlist_equals_the_reference(seed):
    rng = np.random.default_rng(seed)
    rows = [rng.permutation(9)[: rng.integers(1, 6)].tolist() for _ in range(5)]
    tokens = rng.integers(0, 5, 30).tolist()
    chances = [rng.dirichlet(np.full(len(rows[row]), 0.4)).tolist() for row in tokens]
    edges = [0.1, 0.5, 0.9]
    offsets, tags, grades, guesses, rivals = shortlist(
        ints(tokens),
        ints(np.cumsum([0, *map(len, rows)])),
        ints(tag for row in rows for tag in row),
        np.concatenate(chances),
        0.05,
        np.array(edges),
        0.2,
    )
    for token, row in enumerate(tokens):
        chance = dict(zip(rows[row], chances[token], strict=True))
        kept = sorted(tag for tag in chance if chance[tag] >= 0.05)
        own = slice(offsets[token], offsets[token + 1])
        assert tags[own].tolist() == kept
        assert grades[own].tolist() == [1 + sum(chance[t] > e for e in edges) for t in kept]
        best, *others = sorted(chance, key=chance.get, reverse=True)
        assert guesses[token] == best
        assert rivals[token] == next((tag for tag in others if chance[tag] >= 0.2), -1)
