"""Small corpora for the tests of scoring."""

import random

from stagger_py.sentence import Sentence

NOUN, PLURAL, VERB = "NN|UTR|SIN|DEF|NOM", "NN|UTR|PLU|IND|NOM", "VB|PRS|AKT"
UPOS = {NOUN: "NOUN", PLURAL: "NOUN", VERB: "VERB", "PP": "ADP", "MAD": "PUNCT"}


def tagged(text, **columns):
    """A sentence from `word/TAG word/TAG`, in which `+` is a space and `_` no label."""
    forms, tags = zip(*(token.replace("+", " ").split("/") for token in text.split()), strict=True)
    return Sentence(list(forms), [None if tag == "_" else tag for tag in tags], **columns)


def invented(count, seed=1, per_document=5):
    """Sentences of made-up stems with Swedish endings. Only context tells -ar from -ar."""
    rng = random.Random(seed)

    def stem():
        return rng.choice("bdfgkl") + rng.choice("aeiou") + rng.choice(["mp", "nk", "st", "ll"])

    sentences = []
    for number in range(count):
        forms = [stem() + "en", stem() + "ar", rng.choice(["på", "med"]), stem() + "ar", "."]
        tags = [NOUN, VERB, "PP", PLURAL, "MAD"]
        document = f"text-{number // per_document:03}"
        sentences.append(Sentence(forms, tags, upos=[UPOS[tag] for tag in tags], document=document))
    return sentences
