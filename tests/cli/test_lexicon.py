import json

from stagger_py.lexicon import Lexicon
from stagger_py.training import train

SALDO = json.dumps(
    {"word": "öar", "head": "ö", "pos": "nn", "param": "pl indef nom", "inhs": ["u"]}
)
ROW = "öar\tö\tNN|UTR|PLU|IND|NOM\n"


def test_converts_saldo(stagger):
    assert stagger("lexicon", "--counts", stdin=SALDO).stdout == ROW.replace("\n", "\t0\n")


def test_looks_words_up_in_files(stagger, tmp_path):
    (tmp_path / "a.tsv").write_text(ROW + "å\tå\tIN\n" + ROW, "utf-8")
    result = stagger("lexicon", tmp_path / "a.tsv", "-w", "ÖAR", "-w", "xyz", status=1)
    assert result.stdout == ROW
    assert "not in the lexicon: xyz" in result.stderr


def test_looks_words_up_in_a_model(stagger, tmp_path):
    lexicon = Lexicon.of([ROW.split()])
    train([[("Åsa", "PM|NOM"), ("!", "MAD")]], "most-frequent", lexicon=lexicon).save(
        tmp_path / "m"
    )
    assert stagger("lexicon", "-m", tmp_path / "m", "-w", "öar").stdout == ROW
