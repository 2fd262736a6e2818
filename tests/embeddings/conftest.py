import random

import pytest

WORD_CLASSES = [
    ["hon", "han", "vi", "de"],
    ["såg", "målade", "sålde", "hittade"],
    ["gamla", "nya", "röda", "små"],
    ["båtar", "hus", "stolar", "äpplen"],
]


@pytest.fixture(scope="session")
def word_classes():
    return WORD_CLASSES


@pytest.fixture(scope="session")
def toy_text():
    """Sentences in which the words of a class can stand in for each other."""
    choose = random.Random(1).choice
    return [[choose(words) for words in WORD_CLASSES] for _ in range(3000)]
