import numpy as np
import pytest

from stagger_py.evaluation.calibration import Calibration


def test_a_worked_example():
    confidences = np.array([0.55] * 2 + [0.95] * 9 + [1.0] * 9)
    right = np.array([False, False] + [True] * 17 + [False])
    result = Calibration.of(confidences, right)
    assert result.expected_calibration_error == pytest.approx((1.1 + 0.55) / 20)
    assert result.errors_in_least_sure_tenth == pytest.approx(2 / 3)
    assert [(row.low, row.tokens) for row in result.bins] == [(0.5, 2), (0.9, 18)]


def test_a_tagger_that_is_always_equally_sure_gains_nothing_from_the_order_of_the_text():
    result = Calibration.of(np.ones(100), np.arange(100) >= 10)
    assert result.errors_in_least_sure_tenth == pytest.approx(0.1)
    assert result.expected_calibration_error == pytest.approx(0.1)
