"""Copies of labelled sentences with other names in them, many foreign or made up.

The corpora's names are few and Swedish. With these, the learner must use context and form.
"""

from collections.abc import Iterator, Sequence
from random import Random

from name_corpora import labels_of, spans_of
from name_lists import cue_words, person_lists, towns_and_regions

from stagger_py.sentence import Sentence

_MADE_UP_SHARE = 0.4
_MONARCH_SHARE = 0.02
_REGNAL_NUMBERS = ("I", "II", "II", "III", "III", "IV", "V", "VI", "VII", "VIII", "XII", "XIV")
_TITLED_SHARE = 0.04


class NameMaker:
    def __init__(self, organisations: Sequence[list[str]], seed: int = 1) -> None:
        self._random = Random(seed)
        self._organisations = organisations
        self._locales = [lists for lists in person_lists().values() if min(map(len, lists)) > 150]
        self._locales += [person_lists()["en_US"], person_lists()["en_GB"]] * 8
        self._towns = towns_and_regions()
        self._cues = cue_words()

    def name(self, kind: str, length: int) -> list[str]:
        makers = {"PER": self._person, "LOC": self._place, "ORG": self._organisation}
        return makers[kind](length).split()

    def titles(self, kind: str) -> list[str]:
        """Now and then a title, which is no part of the name."""
        if kind != "PER" or self._random.random() > _TITLED_SHARE:
            return []
        title = self._random.choice(self._cues["title"])
        return [title.title() if len(title) <= len("lord") else title]

    def _word(self, words: Sequence[str]) -> str:
        """One of the words, or the start of one and the end of another, which no list has."""
        first, second = self._random.choices(words, k=2)
        if self._random.random() > _MADE_UP_SHARE:
            return first
        return first[: len(first) // 2 + 1].strip() + second[len(second) // 2 :].lower().split()[-1]

    def _person(self, length: int) -> str:
        given, surnames = self._random.choice(self._locales)
        if self._random.random() < _MONARCH_SHARE:
            return f"{self._word(given)} {self._random.choice(_REGNAL_NUMBERS)}"
        if length == 1 or self._random.random() < 0.3:
            return self._word(given if self._random.random() < 0.2 else surnames)
        return f"{self._word(given)} {self._word(surnames)}"

    def _place(self, length: int) -> str:
        choice = self._random.choice
        (town, region), word = (
            choice(self._towns),
            self._word([choice(self._towns)[0] for _ in "ab"]),
        )
        forms = {
            word: 64,
            region: 10,
            f"{town} , {region}": 5,
            f"{word}{choice(('', '', '-'))}{choice(self._cues['place'])}": 8,
            f"{word.split()[0]}{choice(('iska', 'ska'))} {choice(self._cues['place'])}": 6,
            f"{self._person(1)} {choice(self._cues['site']).title()}": 7,
            f"{choice(self._cues['prefix']).title()} {self._person(1)}": 2,
        }
        return self._random.choices(list(forms), list(forms.values()))[0]

    def _organisation(self, length: int) -> str:
        choice = self._random.choice
        letters = "".join(self._random.choices("ABCDEFGHIKLMNOPRSTUV", k=choice((2, 3, 3, 4))))
        town, firm = choice(self._towns)[0], choice(self._cues["firm"])
        firm = firm.upper() if len(firm) == 2 else firm.title()
        forms = {
            " ".join(choice(self._organisations)): 50,
            letters: 12,
            f"{self._person(1)} {firm}": 10,
            f"{town} {firm}": 8,
            f"{self._person(1)} {choice(self._cues['firm']).title()} {firm}": 4,
            f"{firm} of {town}": 4,
            f"{self._person(1)}{choice(self._cues['body'])}": 6,
            f"{town.split()[0]}{choice(('iska', 'ska'))} {choice(self._cues['body'])}": 6,
        }
        return self._random.choices(list(forms), list(forms.values()))[0]


def variants(tagged: Sequence[Sentence], copies: int) -> Iterator[Sentence]:
    """For each of these tagged sentences that has a name. A genitive stays a genitive."""
    spans = [list(spans_of(sentence.entities)) for sentence in tagged]
    organisations = {
        tuple(sentence.forms[start:end]): None
        for sentence, found in zip(tagged, spans, strict=True)
        for kind, start, end in found
        if kind == "ORG" and not sentence.tags[end - 1].endswith("GEN")
    }
    maker = NameMaker([list(name) for name in organisations if name[0][0].isupper()])
    for sentence, found in list(zip(tagged, spans, strict=True)) * copies:
        forms, labels = list(sentence.forms), list(sentence.entities)
        for kind, start, end in reversed(found):
            name = maker.name(kind, end - start)
            if sentence.tags[end - 1].endswith("GEN") and name[-1][-1] not in "sxz":
                name[-1] += ":s" if name[-1].isupper() else "s"
            titles = maker.titles(kind) if start else []
            forms[start:end] = [*titles, *name]
            labels[start:end] = ["O"] * len(titles) + labels_of((kind,), len(name))
        if found:
            yield Sentence(forms, entities=labels)
