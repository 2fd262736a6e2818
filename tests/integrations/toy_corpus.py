"""A tiny corpus in the original Stagger's CoNLL."""

from itertools import product

NAMES = ["Anna", "Lisa", "Omar", "Nils"]
VERBS = {"ser": "se", "köper": "köpa", "målar": "måla"}
NOUNS = {"båtar": "båt", "stolar": "stol", "dörrar": "dörr"}
TAGS = ["PM|NOM", "VB|PRS|AKT", "NN|UTR|PLU|IND|NOM", "MAD"]


def conll_text():
    lines = []
    for number, (name, verb, noun) in enumerate(product(NAMES, VERBS, NOUNS)):
        rows = zip(
            [name, verb, noun, "."], [name, VERBS[verb], NOUNS[noun], "."], TAGS, strict=True
        )
        for index, (form, lemma, tag) in enumerate(rows):
            pos, _, features = tag.partition("|")
            entity = ("B", "person") if index == 0 else ("O", "_")
            place = f"aa{number % 12:02}:{number}:{index}"
            cells = str(index + 1), form, lemma, pos, pos, features or "_", *"____", *entity, place
            lines.append("\t".join(cells))
        lines.append("")
    return "\n".join(lines) + "\n"
