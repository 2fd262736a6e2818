import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stagger_py.arrays import ints
from stagger_py.lexicon import Lexicon, TagSets, WordMap

words = st.text("abåŋ語😀", max_size=5)
sets = st.lists(st.sets(st.integers(0, 9)), min_size=1, max_size=6)


@given(st.dictionaries(words, st.integers(0, 3)), st.lists(words))
def test_it_equals_a_dict(values, others):
    table = pickle.loads(pickle.dumps(WordMap.build(values)))
    keys = [*values, *others]
    assert table.get_all(keys).tolist() == [values.get(key, -1) for key in keys]
    assert list(table.items()) == sorted(values.items())


def test_words_that_inflect_alike_share_their_endings():
    endings = ["", "en", "ens", "ar", "arna", "arnas"]
    one, many = (
        WordMap.build({stem + end: i for stem in stems for i, end in enumerate(endings)})
        for stems in (["bil"], ["bil", "pil", "sil", "kil"])
    )
    assert len(many.cells) == len(one.cells) + 3


@pytest.mark.parametrize(
    "cells",
    [[], [2], [1, 0x61], [256, 1, 0x161], [256, 1, 0x500], [5 << 8], [0, 1, 0x61]],
    ids=["empty", "short", "loop", "own target", "far target", "large value", "dead end"],
)
def test_bad_cells_are_refused(cells):
    with pytest.raises(ValueError, match=r"bad|no states"):
        WordMap(np.array(cells, np.uint32), 2)


def test_the_last_part_of_a_compound_prefers_to_follow_a_word():
    table = WordMap.build({"glas": 0, "skål": 1, "sskål": 2, "tv": 3})
    starts, values = table.last_parts(["glasskål", "xxxsskål", "hd-tv", "xxxtv", "skål"], 3)
    assert list(zip(starts, values, strict=True)) == [(4, 1), (3, 2), (3, 3), (-1, -1), (-1, -1)]


@given(sets, sets, st.randoms())
def test_tag_sets_equal_python_sets(ours, theirs, random):
    rows = [random.randrange(-1, len(theirs)) for _ in ours]
    partners = [[*theirs, set()][row] for row in rows]
    a, b = TagSets.of(ours), TagSets.of(theirs)
    union = a.union(b, ints(rows))
    owners, here, there = a.intersect(b, ints(rows))
    assert a.tags[here].tolist() == b.tags[there].tolist()
    for row, (own, partner) in enumerate(zip(ours, partners, strict=True)):
        assert union[row].tolist() == sorted(own | partner)
        assert b.take(ints(rows))[row].tolist() == sorted(partner)
        assert a.tags[here[owners == row]].tolist() == sorted(own & partner)


@given(st.lists(st.tuples(st.text("abå", min_size=1), st.text("abåAÅ"), st.sampled_from("XY"))))
def test_a_lexicon_gives_back_its_rows(rows):
    assert set(Lexicon.of(rows).rows()) == set(rows)
