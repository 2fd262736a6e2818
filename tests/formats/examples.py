from stagger_py.sentence import Sentence

NOUN = "NN|UTR|SIN|DEF|NOM"
PLURAL = "DT|UTR/NEU|PLU|DEF"


def corpus():
    return [
        Sentence(
            ["Åsa", "Öberg", "såg", "älgen", "."],
            ["PM|NOM", "PM|NOM", "VB|PRT|AKT", NOUN, "MAD"],
            ["Åsa", "Öberg", "se", "älg", "."],
            entities=["B-PER", "I-PER", "O", "O", "O"],
            spaces_after=[True, True, True, False, True],
            document="skog",
        ),
        Sentence(
            ["Hon", "rör", "de", "små", ",", "tror", "jag", "."],
            ["PN|UTR|SIN|DEF|SUB", "VB|PRS|AKT", PLURAL, "JJ", "MID", "VB|PRS|AKT", "PN", "MAD"],
            ["hon", "röra", "de", "liten", ",", "tro", "jag", "."],
            entities=["O"] * 8,
            spaces_after=[True, True, True, False, True, True, False, True],
            document="äng",
        ),
    ]
