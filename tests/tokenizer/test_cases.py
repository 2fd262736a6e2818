import re
from pathlib import Path
from unicodedata import normalize

import pytest

from stagger_py.tokenizer import Tokenizer, token_types

LINES = Path(__file__).with_name("cases.txt").read_text(encoding="utf-8").splitlines()
CASES = [line for line in LINES if line and not line.startswith("# ")]


def text_of(case):
    return case.replace(" ‖", "").translate(str.maketrans("␣↵", " \n", "¦‖"))


def answer_of(case):
    parts = [re.findall("[^ ¦↵]+", part) for part in case.split("‖")]
    return [[form.replace("␣", " ") for form in forms] for forms in parts]


def split(text):
    return [sentence.forms for sentence in Tokenizer().sentences(text)]


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    assert split(text_of(case)) == answer_of(case)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: normalize("NFD", text),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace(" ", "\xa0"),
        lambda text: re.sub("(?<=[a-zåäö]{3})(?=[a-zåäö]{3})(?![^ ]*[.:/@])", "\xad", text),
    ],
    ids=["decomposed", "crlf", "cr", "no-break spaces", "soft hyphens"],
)
def test_the_way_a_text_is_saved_changes_nothing(change):
    def plain(sentences):
        return [[normalize("NFKC", f).replace("\xad", "") for f in forms] for forms in sentences]

    for case in CASES:
        assert plain(split(change(text_of(case)))) == plain(answer_of(case))


def test_a_token_has_the_same_type_alone_as_in_its_text():
    for sentence in Tokenizer().sentences("\n\n".join(map(text_of, CASES))):
        assert token_types(sentence.forms).tolist() == sentence.types, sentence.forms
