import random

import numpy as np

from stagger_py import train


def parsed(text):
    """Sentences from `hund/N skäller/V, katt/N`."""
    return [[tuple(token.split("/")) for token in line.split()] for line in text.split(",")]


def trained(text, engine="hmm", **settings):
    return train(parsed(text) if isinstance(text, str) else text, engine, settings=settings)


def random_corpus(seed, sentences=60, tags="ABCD"):
    """Ambiguous words of a few letters, with tags that lean on the letters and on each other."""
    generator = random.Random(seed)

    def sentence():
        tag = 0
        for _ in range(generator.randint(1, 6)):
            tag = (tag + generator.choice((0, 1, 1, 1, 2))) % len(tags)
            word = "".join(generator.choices("abå", k=generator.randint(0, 3)))
            word += generator.choice(("xy"[tag % 2], "z"))
            yield word.title() if generator.random() < 0.1 + 0.6 * (tag == 0) else word, tags[tag]

    return [list(sentence()) for _ in range(sentences)]


def forms_of(corpus):
    return [[form for form, _ in sentence] for sentence in corpus]


def emissions(tagger, word, before=("och",)):
    """P(word | tag) for the tags that it is not zero for, inside a sentence."""
    choices = tagger.engine.lexical.choices(tagger.tag_filter.propose([[*before, word, "Z", "z"]]))
    row = choices.token_rows[len(before)]
    own = slice(*choices.offsets[row : row + 2])
    tags = [tagger.tagset.tags[tag] for tag in choices.tags[own]]
    return dict(zip(tags, np.exp(choices.scores[own]).tolist(), strict=True))
