"""Score the tokenizer on Talbanken's raw text with the official UD scorer (udtools).

python scripts/score_tokenizer.py --data DATA
"""

import io
from pathlib import Path

import click
from udtools import udeval

from stagger_py.tokenizer import Tokenizer


def raw_text(treebank: str) -> str:
    """The `text` lines, with a blank line where a paragraph starts."""
    parts = []
    for line in treebank.splitlines():
        if line.startswith(("# newpar", "# newdoc")):
            parts.append("\n\n")
        elif line.startswith("# text = "):
            parts.append(line.removeprefix("# text = ") + " ")
    return "".join(parts)


def tokenized(text: str) -> str:
    """CoNLL-U in which each word depends on the one before, as the scorer demands a tree."""
    lines = []
    for sentence in Tokenizer().sentences(text):
        for index, form in enumerate(sentence.forms):
            lines.append(f"{index + 1}\t{form}\t_\t_\t_\t_\t{index}\tdep\t_\t_\n")
        lines.append("\n")
    return "".join(lines)


def score(path: Path) -> tuple[float, float]:
    """F1 of tokens and of sentences."""
    treebank = path.read_text(encoding="utf-8")
    gold = udeval.load_conllu(io.StringIO(treebank), str(path), {})
    system = udeval.load_conllu(io.StringIO(tokenized(raw_text(treebank))), "tokenized", {})
    scores = udeval.evaluate(gold, system)
    return scores["Tokens"].f1, scores["Sentences"].f1


@click.command(help=__doc__)
@click.option("--data", envvar="STAGGER_DATA", required=True, type=click.Path(exists=True))
@click.argument("parts", nargs=-1, type=click.Choice(["dev", "test"]))
def main(data: str, parts: tuple[str, ...]) -> None:
    for part in parts or ("dev", "test"):
        tokens, sentences = score(Path(data, "talbanken", f"{part}.conllu"))
        print(f"{part}: tokens {100 * tokens:.2f}, sentences {100 * sentences:.2f}")


if __name__ == "__main__":
    main()
