import gzip
import unicodedata

import pytest

from stagger_py.errors import InputError
from stagger_py.lexicon.files import read_entries

ENTRIES = [
    ("sjöar", "sjö", "NN|UTR|PLU|IND|NOM"),
    ("åt", "äta", "VB|PRT|AKT"),
    ("åt", "åt", "PP"),
    ("#fika", "#fika", "NN|UTR|SIN|IND|NOM"),
    ("#", "#", "MID"),
    ("gröna", "grön", "JJ|POS|UTR/NEU|SIN|DEF|NOM"),
]


def table(rows, separator="\t"):
    return "".join(separator.join(row) + "\n" for row in rows)


PLAIN = table(ENTRIES)


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, **options):
        path = tmp_path / "lexicon.tsv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_entries(path, **options))

    return write_and_read


SAVED_AS = {
    "plain": PLAIN,
    "counts": PLAIN.replace("\n", "\t0\n"),
    "remarks": PLAIN.replace("\n", "\tchecked\n"),
    "some counts": PLAIN.replace("PP\n", "PP\t12\n"),
    "gzip": gzip.compress(PLAIN.encode()),
    "utf-16": PLAIN.encode("utf-16"),
    "windows": PLAIN.replace("\n", "\r\n").encode("cp1252"),
    "decomposed": unicodedata.normalize("NFD", PLAIN),
    "soft hyphen": PLAIN.replace("gröna", "grö\xadna"),
    "blanks": "\n" + PLAIN.replace("\n", " \xa0\t\n\n").rstrip(),
    "padded cells": table(ENTRIES, " \t "),
    "spaces": table(ENTRIES, " "),
    "aligned": table(ENTRIES, "   "),
    "spaces on one line": PLAIN.replace("åt\täta\t", "åt äta "),
    "semicolons": table(ENTRIES, ";"),
    "commas": table(ENTRIES, ","),
    "quoted": table([f'"{cell}"' for cell in row] for row in ENTRIES),
    "header": "Form\tLemma\tTag\n" + PLAIN,
    "title and header": "Min ordlista\n\nord\tgrundform\ttagg\n" + PLAIN,
    "title of three words": "Min egen ordlista\n" + PLAIN,
    "comments": "# from my notes\n" + PLAIN + "# the end\n",
    "order by header": table([("msd", "lemma", "word"), *(row[::-1] for row in ENTRIES)]),
    "tag before lemma": table((form, tag, lemma) for form, lemma, tag in ENTRIES),
    "dots": PLAIN.replace("|", ".").replace("/", "+"),
    "spaces in tags": PLAIN.replace("|", " "),
    "lower case": PLAIN.lower(),
    "parole": PLAIN.replace("VB|PRT|AKT", "V@IIAS").replace("PP", "SPS"),
}


@pytest.mark.parametrize("how", SAVED_AS)
def test_reads_the_same_however_saved(read, how):
    assert read(SAVED_AS[how]) == ENTRIES


@pytest.mark.parametrize("end", ["\n", "\t3\n"])
def test_lemmas_are_optional(read, end):
    text = "".join(f"{form}\t{tag}{end}" for form, _, tag in ENTRIES)
    assert read(text) == [(form, "", tag) for form, _, tag in ENTRIES]


def test_rows_that_look_odd_are_kept_among_many_tidy_ones(read):
    odd = [
        ('"', '"', "PAD"),
        ('"vi"-anda', '"vi"-anda', "UO"),
        ("_", "_", "MID"),
        ("t ex", "", "AB"),
    ]
    rows = [*ENTRIES * 200, *odd, *ENTRIES * 200]
    assert read(table(rows) + "ja\t_\tIN\nnej\tIN\n") == [
        *rows,
        ("ja", "", "IN"),
        ("nej", "", "IN"),
    ]


def test_other_tagsets_are_not_respelled(read):
    rows = [("dog", "dog", "nn"), ("ran", "run", "vbd"), ("the", "the", "at")]
    assert read(table(rows)) == rows


def test_a_skipped_title_is_mentioned(read, caplog):
    read("Min ordlista\n" + PLAIN)
    assert 'lexicon.tsv:1: skipped "Min ordlista"' in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no entries"),
        ("form\tlemma\ttag\n", "has no entries"),
        ("hund\nkatt\n", ':1: expected a form, a lemma and a tag, found "hund"'),
        (PLAIN * 100 + "hundar\thund\n", ":601: expected a form, a lemma and a tag"),
        (PLAIN + "a\tb\tc\td\te\n", ":7: expected"),
        (table(row[::-1] for row in ENTRIES), "has the tags first"),
        ("\t".join("abcd") + "\tPP\n" + PLAIN, ":1: expected"),
        ("ja IN\nnej IN\nt ex AB\n", ":3: expected a form and a tag"),
    ],
)
def test_says_what_is_wrong_and_where(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
