"""`stagger explain`: show how each word of a sentence got its tag."""

import json
import sys
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

import click

from stagger_py.cli.options import json_option, lexicon_option, model_option
from stagger_py.cli.terminal import printable

if TYPE_CHECKING:
    from stagger_py.evaluation.explanation import Explanation


@click.command()
@click.argument("text", nargs=-1)
@model_option
@lexicon_option
@click.option(
    "--top",
    type=click.IntRange(1),
    metavar="N",
    default=4,
    show_default=True,
    help="How many candidates and reasons to show for each word.",
)
@json_option
def command(
    text: tuple[str, ...], model: str | None, lexicon: tuple[str, ...], top: int, as_json: bool
) -> None:
    """Show each word's candidate tags, and what decided among them.

    The numbers under a word say how much a feature or factor favours the chosen tag over the
    runner-up, in log probability. Without TEXT, standard input is read.

    \b
    Example:
      stagger explain "Vi såg en såg."
    """
    from stagger_py.cli.text_input import or_standard_input
    from stagger_py.evaluation.explanation import explain
    from stagger_py.formats import read
    from stagger_py.tagger import Tagger
    from stagger_py.tokenizer import Tokenizer

    tagger = Tagger.load(model).with_lexicon(*lexicon)
    if text:
        sentences = Tokenizer().sentences(" ".join(text))
    else:
        sentences = read(or_standard_input(()), "text")
    explanations = (word for sentence in sentences for word in explain(tagger, sentence))
    if as_json:
        # JSON has no infinity, which is what a zero probability gives.
        words = [asdict(word) for word in explanations]
        for word in words:
            limit = sys.float_info.max
            word["reasons"] = [(n, min(max(lead, -limit), limit)) for n, lead in word["reasons"]]
        click.echo(json.dumps(words, ensure_ascii=False))
        return
    for explanation in explanations:
        click.echo("\n".join(_lines(explanation, top)) + "\n")


def _lines(word: "Explanation", top: int) -> Iterator[str]:
    read_as = f"  (read as {printable(word.read_as)})" if word.read_as else ""
    yield click.style(printable(word.form), bold=True) + read_as
    shown = word.candidates[:top]
    width = max(len(candidate.tag) for candidate in shown)
    for rank, candidate in enumerate(shown):
        origins = printable(", ".join(candidate.origins))
        line = f"{candidate.probability:6.1%}  {candidate.tag:{width}}  {origins}"
        yield f"    {line}" if rank else click.style(f"  > {line}", fg="green")
    if len(word.candidates) > top:
        yield click.style(f"            and {len(word.candidates) - top} more", dim=True)
    if word.reasons:
        leads = (f"{printable(name)} {lead:+.1f}" for name, lead in word.reasons[:top])
        yield f"    against {word.candidates[1].tag}: {', '.join(leads)}"
