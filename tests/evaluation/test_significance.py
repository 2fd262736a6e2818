import numpy as np
import pytest
from scipy.stats import binomtest

from stagger_py.evaluation import mcnemar
from stagger_py.evaluation.significance import confidence_interval


def test_mcnemar_counts_only_the_tokens_that_one_tagger_gets_right():
    first = np.array([True] * 8 + [False] * 2 + [True] * 50 + [False] * 5)
    second = np.array([False] * 8 + [True] * 2 + [True] * 50 + [False] * 5)
    assert mcnemar(first, second) == (8, 2, pytest.approx(2 * (1 + 10 + 45) / 2**10))
    assert mcnemar(first, first) == (0, 0, 1.0)
    with pytest.raises(ValueError, match="not the same"):
        mcnemar(first, second[:1])


@pytest.mark.parametrize("correct", [0, 37, 190, 200])
def test_independent_tokens_get_wilsons_interval(correct):
    expected = binomtest(correct, 200).proportion_ci(method="wilson")
    interval = confidence_interval(np.arange(200) < correct, np.arange(200))
    assert interval == pytest.approx(tuple(expected), abs=1e-6)


def test_sentences_that_are_all_right_or_all_wrong_count_as_one_token_each():
    right = np.arange(200) < 180
    assert confidence_interval(right.repeat(10), np.arange(200).repeat(10)) == pytest.approx(
        confidence_interval(right, np.arange(200))
    )
