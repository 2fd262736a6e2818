"""Scoring real taggers."""

from dataclasses import replace

import pytest

from stagger_py.errors import SettingError
from stagger_py.evaluation import evaluate
from stagger_py.training import train
from tests.evaluation.corpora import invented

TRAINING, TEST = invented(80), invented(40, seed=2)


@pytest.fixture(scope="module")
def baseline():
    return train(TRAINING, "most-frequent", layers=())


def test_the_figures_are_those_of_the_taggers_own_tags(baseline):
    seen = {form for sentence in TRAINING for form in sentence.forms}
    verdicts = [
        (tag == token.tag, token.form in seen)
        for sentence in TEST
        for token, tag in zip(sentence, baseline.tag(sentence.forms), strict=True)
    ]
    result = evaluate(baseline, iter(TEST))
    assert list(zip(result.right, result.known, strict=True)) == verdicts
    assert 0.5 < result.accuracy < 1


@pytest.mark.parametrize("options", [{"tagset": "small"}, {"column": "upos"}])
def test_a_model_is_scored_against_what_it_was_trained_on(options):
    corpus = [replace(s, tags=s.upos) for s in TRAINING] if "column" in options else TRAINING
    result = evaluate(train(corpus, "hmm", layers=(), **options), TEST)
    assert (result.measure, result.tokens) == ("accuracy", 200)
    assert result.accuracy > 0.95
    assert result.gold[0].text == ("NN" if "tagset" in options else "NOUN")


def test_a_full_model_can_be_scored_on_word_classes(baseline):
    small = evaluate(baseline, TEST, tagset="small")
    assert small.accuracy == evaluate(baseline, TEST).word_class_accuracy
    with pytest.raises(SettingError, match="own tags"):
        evaluate(baseline, TEST, tagset="small", confidence=True)


def test_a_model_with_ud_can_be_scored_on_upos():
    tagger = train(TRAINING, "most-frequent", layers=["ud"])
    as_tags, as_layer = evaluate(tagger, TEST, column="upos"), evaluate(tagger, TEST).upos
    assert as_tags.gold[0].text == "NOUN"
    assert as_tags.accuracy == as_layer.accuracy > 0.5


def test_gold_layers_do_not_reach_a_model_that_lacks_them(baseline):
    result = evaluate(baseline, [replace(sentence, lemmas=sentence.forms) for sentence in TEST])
    assert (result.lemmas, result.upos) == (None, None)


@pytest.mark.parametrize("engine", ["perceptron", "hmm", "reductionist"])
def test_a_higher_threshold_keeps_fewer_tags(engine):
    tagger = train(TRAINING[:10], engine, layers=())
    result = evaluate(tagger, TEST, confidence=True, thresholds=[0, 0.1, 1])
    _, recalls, sizes = zip(*result.ambiguity, strict=True)
    assert recalls[0] >= recalls[1] >= recalls[2] == result.accuracy
    assert sizes[0] >= sizes[1] >= sizes[2] == 1
    assert sizes[0] > 1
    assert sum(row.tokens for row in result.calibration.bins) == result.tokens
