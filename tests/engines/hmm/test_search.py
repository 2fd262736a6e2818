import math
from itertools import product

import numpy as np
import pytest

from stagger_py.engines.hmm import PRESETS
from stagger_py.errors import InputError
from tests.engines.hmm.corpora import forms_of, random_corpus, trained

EXACT = {"beam": 0, "cutoff": 0}
SYSTEMS = [(name, EXACT) for name in PRESETS] + [
    ("hmm", {**EXACT, "order": 2}),
    ("nivre", {"second_order_count": 1}),
    ("brants", {"contextual": "mle"}),
]


def all_paths(engine, lattice):
    """The log probability of every path through a lattice of one sentence."""
    choices = engine.lexical.choices(lattice)
    boundary = len(engine.tag_filter.tagset)
    columns = [range(*choices.offsets[row : row + 2]) for row in choices.token_rows]
    paths = {}
    for path in product(*columns):
        tags = [boundary, boundary, *choices.tags[list(path)].tolist(), boundary]
        total = 0.0
        for a, b, c in zip(tags, tags[1:], tags[2:], strict=False):
            total += float(engine.transitions.logs[engine.transitions.rows[a, b], c])
        for i, choice in enumerate(path):
            reading = choices.readings[choice]
            total += choices.scores[choice]
            total += engine.before.logs[engine.before.rows[reading], tags[i + 1]]
            total += engine.after.logs[engine.after.rows[reading], tags[i + 3]]
        paths[tuple(tags[2:-1])] = total
    return paths


@pytest.mark.parametrize(("name", "settings"), SYSTEMS)
def test_the_search_equals_brute_force(name, settings):
    tagger = trained(random_corpus(1), name, **settings)
    engine = tagger.engine
    for forms in forms_of(random_corpus(2, 12)):
        lattice = tagger.tag_filter.propose([forms])
        paths = all_paths(engine, lattice)
        best = tuple(engine.choose(lattice).tolist())
        assert paths[best] == pytest.approx(max(paths.values()))

        total = np.logaddexp.reduce(list(paths.values()))
        assert engine.log_probability(forms) == pytest.approx(total, abs=1e-4)
        assert engine.log_probability(forms, tagger.tag(forms)) == pytest.approx(
            paths[best], abs=1e-4
        )
        candidates = lattice.token_candidates()
        expected = [
            sum(math.exp(score - total) for path, score in paths.items() if path[token] == tag)
            for token, tag in zip(candidates.row_of_tags, candidates.tags, strict=True)
        ]
        assert engine.probabilities(lattice) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("name", "settings"), SYSTEMS)
def test_the_reasons_add_up_to_the_differences_between_paths(name, settings):
    tagger = trained(random_corpus(1), name, **settings)
    for forms in forms_of(random_corpus(3, 6)):
        lattice = tagger.tag_filter.propose([forms])
        paths = all_paths(tagger.engine, lattice)
        best = tagger.engine.choose(lattice)
        for token, reasons in enumerate(tagger.engine.explain(lattice, best)):
            tags = lattice.token_candidates()[token].tolist()
            totals = np.sum([reason.scores for reason in reasons], axis=0)
            for tag, total in zip(tags, totals - totals[tags.index(best[token])], strict=True):
                other = (*best[:token], tag, *best[token + 1 :])
                if other in paths:
                    assert total == pytest.approx(paths[other] - paths[tuple(best)], abs=1e-4)


def test_a_sentence_probability_worked_by_hand():
    engine = trained("a/A b/B, a/A a/B, b/B", "brants", contextual="mle").engine
    # P(A | start) P(a | A) P(B | start A) P(b | B) P(end | A B)
    assert engine.log_probability(["a", "b"], ["A", "B"]) == pytest.approx(math.log(2 / 3 * 2 / 3))
    assert engine.log_probability(["a", "b"], ["A", "A"]) == -math.inf
    assert engine.log_probability([]) == 0
    with pytest.raises(InputError, match="one tag"):
        engine.log_probability(["a"], ["C"])


def test_a_narrow_beam_misses_a_path_that_starts_badly():
    text = "a/A b/C, " * 9 + "a/B c/D"
    assert trained(text, "brants", contextual="mle").tag(["a", "c"]) == ["B", "D"]
    assert trained(text, "brants", contextual="mle", beam=1).tag(["a", "c"]) == ["A", "D"]


def test_a_zero_probability_does_not_derail_the_rest():
    tagger = trained("a/A x/B, c/C x/D, c/C x/D", "brants", contextual="mle", order=2)
    assert tagger.tag(["c", "never", "a", "a", "x"])[2:] == ["A", "A", "B"]


@pytest.mark.parametrize("name", [*PRESETS, "reductionist"])
def test_words_that_share_a_narrowed_row_are_weighed_apart(name):
    tagger = trained("a/A, b/B, c/C, " * 5 + "d/D", name)
    lattice = tagger.tag_filter.propose([["a"], [], ["b"], ["a"]])
    lattice = lattice.with_candidates({0: [0, 1], 1: [0, 1], 2: [3]})
    assert tagger.engine.choose(lattice).tolist() == [0, 1, 3]
    assert np.add.reduceat(tagger.engine.probabilities(lattice), [0, 2, 4]) == pytest.approx(1)


def test_a_huge_sentence_is_searched_in_parts():
    tagger = trained(random_corpus(1), **EXACT)
    lattice = tagger.tag_filter.propose([["qqq"] * 70_000, ["qqq", "ax"]])
    assert lattice.token_candidates().sizes[0] ** 2 * 70_000 > 1 << 20
    alone = tagger.engine.choose(tagger.tag_filter.propose([["qqq", "ax"]]))
    assert tagger.engine.choose(lattice)[-2:].tolist() == alone.tolist()
    starts = lattice.token_candidates().offsets[:-1]
    assert np.allclose(np.add.reduceat(tagger.engine.probabilities(lattice), starts), 1)
