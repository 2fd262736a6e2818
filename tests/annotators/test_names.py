from dataclasses import replace

import numpy as np
import pytest

import stagger_py
from stagger_py import Sentence, Tagger, train
from stagger_py.engines.perceptron.model import LinearModel
from stagger_py.training import with_layers
from tests.annotators.corpora import annotated, corpus, quickly_trained

SHIPS = corpus(
    "entities",
    *(f"we/P/O sailed/V/O {name}/N/B-SHIP Star/N/I-SHIP" for name in ("Red", "Old", "Far")),
    *(f"we/P/O met/V/O {name}/N/B-PER" for name in ("Ann", "Bob", "Cyd")),
    *(f"we/P/O left/V/O on/R/O {day}/N/B-DATE" for day in ("monday", "friday", "sunday")),
)


def test_any_types_are_learned_also_in_lower_case():
    tagger = Tagger.from_bytes(quickly_trained(SHIPS).to_bytes())
    assert annotated(tagger, "we sailed Blue Star").entities == ["O", "O", "B-SHIP", "I-SHIP"]
    assert annotated(tagger, "we met Dag").entities == ["O", "O", "B-PER"]
    assert annotated(tagger, "we left on tuesday").entities == ["O", "O", "O", "B-DATE"]


def test_a_corpus_without_names_gives_no_layer():
    assert "names" not in quickly_trained(corpus("entities", "we/P/O met/V/O")).layers


def test_the_same_seed_gives_the_same_model():
    assert quickly_trained(SHIPS).to_bytes() == quickly_trained(SHIPS).to_bytes()


def test_settings_reach_the_perceptron():
    tagger = with_layers(quickly_trained(SHIPS, layers=()), SHIPS, name_settings={"beam": "2"})
    assert tagger.annotator("names").labeller.model.settings.beam == 2


def test_spans_are_well_formed_whatever_the_weights():
    tagger = quickly_trained(SHIPS)
    finder = tagger.annotator("names")
    model, random = finder.labeller.model, np.random.default_rng(1)
    sentences = [sentence.forms[start:] for sentence in SHIPS for start in range(3)]
    continued = 0
    for _ in range(10):
        packed = replace(model.packed, values=random.permutation(model.packed.values))
        shuffled = LinearModel.of(model.features, model.labels, model.settings, packed)
        tagger.annotators["names"] = replace(
            finder, labeller=replace(finder.labeller, model=shuffled)
        )
        for sentence in tagger.annotate_sentences(sentences):
            for before, label in zip(["O", *sentence.entities], sentence.entities, strict=False):
                assert label[0] != "I" or before[2:] == label[2:]
                continued += label[0] == "I"
    assert continued


def test_an_untagged_corpus_adds_a_type_and_the_old_ones_stay(bundled, caplog):
    drugs = ("Alvedon", "Ipren", "Treo", "Panodil", "Voltaren")
    sentences = [
        Sentence(["Anna", "tog", "en", drug, "."], entities=["O", "O", "O", "B-DRUG", "O"])
        for drug in drugs
    ]
    adapted = train(sentences, init=bundled)
    assert adapted.layers == bundled.layers
    assert "DRUG may take over" in caplog.text
    found = annotated(adapted, "Anna tog en Ipren i Umeå .").entities
    assert found == ["B-PER", "O", "O", "B-DRUG", "O", "B-LOC", "O"]


def test_a_few_sentences_are_learned_without_undoing_the_rest(bundled, data):
    sentences = list(stagger_py.read(data / "names" / "pud-dev.iob2"))
    few, rest = sentences[:10], sentences[10:]
    adapted = train(few, init=bundled)

    def gain(gold):
        after, before = (stagger_py.evaluate(x, gold).names.total.f1 for x in (adapted, bundled))
        return after - before

    assert gain(few) > 0
    assert gain(rest) > -0.02


def test_the_bundled_model_finds_names(bundled):
    line = "I går reste statsminister Karin Holmberg från Volvo till Stilla havet ."
    assert (
        " ".join(annotated(bundled, line).entities) == "O O O O B-PER I-PER O B-ORG O B-LOC I-LOC O"
    )


def test_a_sentence_gets_the_same_layers_in_any_batch(bundled):
    sentences = [["Vi", "har", "sett", "Nya", "Zeeland"], [], ["havet", "Bo"], ["Bo", "har", "tid"]]
    alone = [next(bundled.annotate_sentences([sentence])) for sentence in sentences]
    assert list(bundled.annotate_sentences(sentences)) == alone


@pytest.mark.parametrize(("name", "least"), [("talbanken-test", 0.8), ("pud-dev", 0.7)])
def test_figures(bundled, data, name, least):
    gold = stagger_py.read(data / "names" / f"{name}.iob2")
    assert stagger_py.evaluate(bundled, gold).names.total.f1 >= least
