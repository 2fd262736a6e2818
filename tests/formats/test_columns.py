"""The formats tsv, tokens, iob, conll and slash."""

from dataclasses import replace

import pytest

from stagger_py import formats
from stagger_py.errors import InputError, SettingError
from stagger_py.formats import reading, rows
from stagger_py.sentence import Sentence

from .examples import NOUN, PLURAL

AWKWARD = ["#", "#fika", "<b>", "_", "t ex", ";", ",", '"']
CLEAN = [[("Älgen", NOUN), ('"', "PAD"), (";", "MID")], [("t ex", "AB|AN"), ("i", "PP")]]


@pytest.mark.parametrize("separator", ["\t", " ", ";"])
def test_awkward_tokens_are_one_row_each(read, separator):
    (sentence,) = read("".join(f"{form}{separator}MID\n" for form in AWKWARD))
    assert sentence.forms == AWKWARD == read("\n".join(AWKWARD))[0].forms


@pytest.mark.parametrize(
    "text",
    [
        f'Ord\tTagg\nÄlgen\t{NOUN}\n"\tPAD\n;\tMID\n\nt ex\tAB|AN\ni\tPP',
        f'Min korpus\n\nword\tpos\nÄlgen\t{NOUN}\n"\tPAD\n;\tMID\n\nt ex\tAB|AN\ni\tPP',
        f'# sent_id = 1\n  Älgen\t\t{NOUN}\n\t"\tPAD\n; MID\n\t\nt ex\tAB|AN\t\t\ni \t PP',
        f'form;tag\nÄlgen;{NOUN}\n"""";PAD\n";";MID\n;\nt ex;AB|AN\ni;PP',
        f'Älgen\t{NOUN}\n""""\tPAD\n;\tMID\n\t\nt ex\tAB|AN\ni\tPP',
        f'"Älgen"\t"{NOUN}"\n""""\t"PAD"\n";"\t"MID"\n\n"t ex"\t"AB|AN"\n"i"\t"PP"',
        'Älgen NN UTR SIN DEF NOM\n" PAD\n; MID\n\nt ex AB AN\ni PP',
        f'{NOUN}\tÄlgen\nPAD\t"\nMID\t;\n\nAB|AN\tt ex\nPP\ti',
        f'1\tÄlgen\t{NOUN}\n2\t"\tPAD\n3\t;\tMID\n\n1\tt ex\tAB|AN\n2\ti\tPP',
        f'Älgen\tälg\t{NOUN}\n"\t"\tPAD\n;\t;\tMID\n\nt ex\tt ex\tAB|AN\ni\ti\tPP',
    ],
    ids=range(10),
)
def test_tsv_as_people_make_it(pairs, text):
    assert pairs(text) == CLEAN


def test_missing_tags_and_patterns(pairs):
    text = "a\t_\nb\t\nc\tPP PL\nd\t*\n"
    assert pairs(text) == [[("a", None), ("b", None), ("c", "PP PL"), ("d", "*")]]


def test_a_column_by_number(pairs):
    assert pairs("hund\thund\tnoun\n", column="3") == [[("hund", "noun")]]
    with pytest.raises(InputError, match="no column 4"):
        pairs("hund\thund\tnoun\n", column="4")
    with pytest.raises(SettingError, match="xpos"):
        pairs("hund\tNN\n", column="tagg")


@pytest.mark.parametrize(
    ("text", "format", "message"),
    [
        ("en\tDT\n\nhund\när\tVB\n", None, r':3: expected a word and a tag.*"hund"'),
        ("hund\nen\tDT\när\tVB\n", None, ":1: expected a word and a tag"),
        ("en\tDT\nt ex\när\tVB\n", None, ":2: expected a word and a tag"),
        ("en\tDT\nhund\tNN\tx\när\tVB\n", None, ":2: expected 2 columns, found 3"),
        ("en\tDT\n\tNN\när\tVB\n", None, ":2: expected a word and a tag"),
        ("en\nhund\tNN\n", "tokens", ":2: expected one token"),
        ("Vi\tO\nser\nLund\tB-LOC\n", "iob", ":2: expected a word and a name label"),
        ("en/DT\nstor hund/NN\n", "slash", ':2: expected word/TAG, found "stor"'),
        ("1\ti\ti\tPP\tPP\t_\n2\tår\n", "conll", ":2: expected 6 to 13 columns"),
        ("1\ti\ti\tPP\tPP\t_\n" * 2, "conll", ":2: expected word number 2"),
        ("1 i i PP PP _\n2 t ex t ex AB AB AN\n", "conll", ":[12]: with spaces for tabs"),
    ],
)
def test_malformed_lines(read, text, format, message):
    with pytest.raises(InputError, match=message):
        read(text, format)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(rows, "MAX_SENTENCE_TOKENS", 10)
    with pytest.raises(InputError, match=":3: the sentence is longer than the limit"):
        read("a\n\n" + "b\n" * 11, "tokens")
    assert len(read("a" * reading.MAX_TOKEN_CHARACTERS, "tokens")) == 1
    with pytest.raises(InputError, match=r"a token .* longer than the limit"):
        read("a" * (reading.MAX_TOKEN_CHARACTERS + 1), "tokens")


def test_tsv_has_more_columns_only_with_probabilities():
    render = formats.writer_for("tsv").render
    plain = Sentence(["å"], ["KN"], ["och"], known=[False], document="d")
    assert render([plain]) == "å\tKN\n\n"
    assert render([replace(plain, confidences=[0.5])]) == "å\tKN\t0.5000\tunknown\n\n"


@pytest.mark.parametrize(
    "labels", ["B-PER I-PER O B-LOC", "I-PER I-PER O I-LOC", "B-PER L-PER O U-LOC", "PER PER 0 LOC"]
)
def test_name_labels_become_iob2(read, labels):
    text = "".join(map("{}\t{}\n".format, ["Eva", "Ek", "i", "Lund"], labels.split()))
    (sentence,) = read(text)
    assert (sentence.entities, sentence.tags) == (["B-PER", "I-PER", "O", "B-LOC"], None)


def test_aligned_names_under_an_id_line(read):
    (sentence,) = read("a1-b2\nEva    B-person  B-PRS\nsover  O         O\n.      O         O\n")
    assert (sentence.id, sentence.entities) == ("a1-b2", ["B-person", "O", "O"])


@pytest.mark.parametrize(
    ("name", "count"),
    [("talbanken-dev.iob2", 23), ("sucx.txt.gz", 6375), ("webnews-train.tsv", 4200)],
)
def test_real_name_files(data, name, count):
    labels = [label for each in formats.read(data / "names" / name) for label in each.entities]
    assert sum(label.startswith("B-") for label in labels) == count


def test_suc3_conll(read):
    text = (
        "1\tI\ti\tPP\tPP\t\t_\t_\t_\t_\tO\t_\tac01b-030:2328\n"
        "#2\tLund\tLund\tNN\tNN\t\t_\t_\t_\t_\tO\t_\tac01b-030:2329\n"
        "2\tLund\t\tPM\tPM\tNOM\t_\t_\t_\t_\tU\tplace\tac01b-030:2329\n"
    )
    (sentence,) = read(text)
    assert (sentence.tags, sentence.lemmas) == (["PP", "PM|NOM"], ["i", None])
    assert (sentence.document, sentence.id) == ("ac01", "ac01b-030")
    assert sentence.entities == ["O", "B-place"]
    assert read(text, column="4")[0].tags == ["PP", "PM"]


def test_conll_ids_count_sentences_in_each_file_and_give_offsets():
    first = Sentence(["Vi", "går"], ["PN", "VB|PRS|AKT"], starts=[4, 7], source="in/bok.txt.gz")
    written = formats.writer_for("conll").render([first, first, Sentence(["Hej"])])
    assert written.splitlines()[1] == "2\tgår\t\tVB\tVB\tPRS|AKT\t_\t_\t_\t_\t_\t_\tbok:0:7"
    ids = [line.split("\t")[-1] for line in written.splitlines() if line]
    assert ids == ["bok:0:4", "bok:0:7", "bok:1:4", "bok:1:7", "text:0:0"]


def test_slashes_in_both_form_and_tag(pairs):
    expected = [("och/eller", "KN"), ("de", PLURAL), ("/", "MID"), ("1/2", "RG|NOM")]
    assert pairs(" ".join(map("/".join, expected))) == [expected]


def test_most_tags_may_be_missing(pairs):
    untagged = [(form, None) for form in ("Vi", "kan", "t ex", "ju")]
    assert pairs("Vi\t\nkan\t\nt ex\t\nju\t\nåka\tVB\n") == [[*untagged, ("åka", "VB")]]


def test_rows_about_the_file_above_a_header(pairs):
    assert pairs("Källa\tBlogg\nÅr\t2020\nAv\tEva\n\nord\ttagg\ni\tPP\n") == [[("i", "PP")]]
