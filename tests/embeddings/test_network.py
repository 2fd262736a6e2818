import numpy as np
import pytest

from stagger_py.embeddings.network import descend


def reference_loss(parameters, window, impostor):
    vectors, weights, bias, output = parameters

    def score(words):
        sums = bias + vectors[words].ravel() @ weights.reshape(-1, len(bias))
        return output @ (sums / (1 + abs(sums)))

    return max(0, 1 - score(window) + score([*window[:2], impostor, *window[3:]]))


def random_parameters(units):
    random = np.random.default_rng(units)
    shapes = (7, 3), (5, 3, units), units, units
    return [random.normal(0, 0.3, shape).astype(np.float32) for shape in shapes]


def stepped(parameters, windows, impostors, vector_rate=1.0, network_rate=1.0):
    after = [array.copy() for array in parameters]
    loss = descend(*after, np.int32(windows), np.int32(impostors), vector_rate, network_rate)
    return loss, after


@pytest.mark.parametrize("units", [3, 19])
@pytest.mark.parametrize(("window", "impostor"), [([0, 1, 2, 3, 4], 5), ([1, 2, 2, 1, 6], 1)])
def test_a_step_follows_the_numerical_gradient(units, window, impostor):
    parameters = random_parameters(units)
    rates = 0.5, 0.25, 0.25, 0.25
    loss, after = stepped(parameters, [window], [impostor], *rates[:2])
    exact = [array.astype(np.float64) for array in parameters]
    assert loss == pytest.approx(reference_loss(exact, window, impostor), abs=1e-5)
    assert loss > 0

    for array, moved, rate in zip(exact, after, rates, strict=True):
        gradient = np.zeros_like(array)
        for index in np.ndindex(array.shape):
            middle, losses = array[index], []
            for shift in (1e-6, -1e-6):
                array[index] = middle + shift
                losses.append(reference_loss(exact, window, impostor))
            array[index] = middle
            gradient[index] = (losses[0] - losses[1]) / 2e-6
        assert abs(gradient).max() > 1e-3
        np.testing.assert_allclose((array - moved) / rate, gradient, atol=1e-5)


def test_steps_are_taken_one_after_another():
    parameters = random_parameters(8)
    windows, impostors = [[0, 1, 2, 3, 4], [4, 2, 0, 0, 1]], [5, 6]
    first_loss, between = stepped(parameters, windows[:1], impostors[:1])
    second_loss, expected = stepped(between, windows[1:], impostors[1:])
    loss, after = stepped(parameters, windows, impostors)
    assert loss == first_loss + second_loss
    assert all(map(np.array_equal, after, expected))


def test_nothing_changes_beyond_the_margin():
    example = [[0, 1, 2, 3, 4]], [5]
    _, learned = stepped(random_parameters(8), example[0] * 50, example[1] * 50)
    loss, after = stepped(learned, *example)
    assert loss == 0
    assert all(map(np.array_equal, after, learned))
