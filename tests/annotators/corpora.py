"""Small corpora, written as `form/tag/value` for the column under test."""

from stagger_py import Sentence, train


def corpus(column, *lines):
    rows = [list(zip(*(token.split("/") for token in line.split()), strict=True)) for line in lines]
    return [Sentence(list(forms), list(tags), **{column: list(rest)}) for forms, tags, rest in rows]


def with_ud(*lines):
    """The value is UPOS and FEATS: `NOUN|Number=Sing`."""
    sentences = corpus("upos", *lines)
    for sentence in sentences:
        parts = [label.partition("|") for label in sentence.upos]
        sentence.upos, _, sentence.feats = map(list, zip(*parts, strict=True))
    return sentences


def quickly_trained(sentences, **options):
    return train(sentences, "most-frequent", **options)


def annotated(tagger, line):
    """A token may have its tag given, as `form/tag`."""
    tokens = [token.partition("/") for token in line.split()]
    sentence = Sentence([form for form, _, _ in tokens], [tag or None for _, _, tag in tokens])
    return next(tagger.annotate_sentences([sentence], preserve=True))
