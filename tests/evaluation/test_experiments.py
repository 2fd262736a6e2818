import math

import pytest

from stagger_py.errors import SettingError
from stagger_py.evaluation import Folds, Split, evaluate
from stagger_py.evaluation.experiments import Recipe, run_experiment
from stagger_py.executors import local_executor
from stagger_py.lexicon import Lexicon
from stagger_py.training import train
from tests.evaluation.corpora import NOUN, invented


def splits_of(corpus, count=3):
    folds = Folds(corpus, count)
    return [folds.split(fold) for fold in range(count)]


@pytest.mark.parametrize("engine", ["stagger", "hmm"])
def test_nothing_of_a_test_fold_reaches_training(engine):
    corpus = invented(60)
    for sentence in corpus:
        sentence.forms[0], sentence.tags[0] = sentence.document, sentence.document.upper()
    result = run_experiment({engine: Recipe(engine)}, splits_of(corpus))[engine].evaluation
    assert result.tokens == 300
    assert not result.known[::5].any()
    assert not result.right[::5].any()
    assert result.right[2::5].all()


def test_workers_give_what_training_each_fold_by_hand_gives():
    splits = splits_of(invented(60))
    outcome = run_experiment({"it": Recipe("most-frequent")}, splits, executor=local_executor(2))
    by_hand = [evaluate(train(part.train, "most-frequent"), part.test).accuracy for part in splits]
    mean = sum(by_hand) / 3
    assert [trial.evaluation.accuracy for trial in outcome["it"].trials] == by_hand
    assert outcome["it"].mean_accuracy == pytest.approx(mean)
    assert outcome["it"].standard_deviation == pytest.approx(
        math.sqrt(sum((accuracy - mean) ** 2 for accuracy in by_hand) / 2)
    )


def test_a_lexicon_is_read_once(tmp_path, monkeypatch):
    corpus, path = invented(60), tmp_path / "lexicon.tsv"
    path.write_text("".join(f"{s.forms[0]}\t{s.forms[0][:-2]}\t{NOUN}\n" for s in corpus))
    calls, read = [], Lexicon.read
    monkeypatch.setattr(Lexicon, "read", lambda *a, **k: calls.append(a) or read(*a, **k))
    systems = {engine: Recipe(engine, {"lexicon": path}) for engine in ("stagger", "hall")}
    outcomes = run_experiment(systems, splits_of(corpus))
    assert calls == [(path,)]
    assert all(outcome.evaluation.known[::5].all() for outcome in outcomes.values())


def test_learning_curves_are_for_what_is_trained():
    corpus = invented(160)
    systems = {"engine": Recipe("most-frequent"), "saved": train(corpus, "hall", layers=())}
    outcomes = run_experiment(systems, [Split(corpus, [], corpus)], learning_curves=True)
    sizes, accuracies = zip(*outcomes["engine"].learning_curve, strict=True)
    assert sizes == (50, 100, 200, 400, 800)
    assert accuracies[0] < accuracies[-1] == outcomes["engine"].evaluation.accuracy
    assert not outcomes["saved"].learning_curve
    assert math.isnan(outcomes["saved"].training_seconds)


def test_a_wrong_setting_is_refused_before_any_work():
    with pytest.raises(SettingError, match="beam"):
        Recipe("stagger", {"settings": {"bean": 1}})
