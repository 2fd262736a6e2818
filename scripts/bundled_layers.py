"""Give a tagging model the bundled model's lemmas, UD and names.

    python scripts/bundled_layers.py tags.stagger -o swedish.stagger --data DATA

Needs the `model` extra. Takes about two minutes.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import click
import name_corpora
import name_lists
from bundled_conventions import lemmatizer, ud_annotator
from name_variants import variants

from stagger_py.annotators import Tagged
from stagger_py.annotators.names import NameFinder
from stagger_py.annotators.names.learning import SETTINGS, Labelled, learn
from stagger_py.annotators.names.lists import NameLists
from stagger_py.formats import read
from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence, in_batches
from stagger_py.tagger import Tagger
from stagger_py.training.layers import BATCH_TOKENS, column

# The statutes have hardly any names.
RAW_TEXTS = ("wikipedia", "easy-news", "tatoeba", "common-voice", "parliament")
NAME_SETTINGS = replace(SETTINGS, passes=12, runs=3, min_weight=3.0)
VARIANTS = 4
# How often a sentence is seen in a pass. Talbanken has the conventions that we follow.
TALBANKEN_WEIGHT = 2
LOWER_CASE_WEIGHT = 0.05
ABOUT = (
    "lemmas and UD: Talbanken's train.conllu and dev.conllu",
    "names: Universal NER's Talbanken (train and dev), Swedish web news (train) and SUCX",
    "name lists: Faker, GeoNames, Unicode CLDR and the raw texts",
)


def add_layers(tagger: Tagger, data: Path, progress: Progress = SILENT) -> Tagger:
    old, new = (list(read(data / "talbanken" / f"{part}.conllu")) for part in ("train", "dev"))
    progress.report("learning lemmas and UD")
    tagger = replace(tagger, annotators={"lemma": lemmatizer(tagger, old, new)})
    annotators = {**tagger.annotators, "ud": ud_annotator(tagger, old, new)}
    progress.report("learning names")
    annotators["names"] = name_finder(tagger, data, progress)
    about = [*(line for line in tagger.about if line not in ABOUT), *ABOUT]
    return replace(tagger, annotators=annotators, about=about)


def name_finder(tagger: Tagger, data: Path, progress: Progress) -> NameFinder:
    """A first model reads the raw text, and the second knows what it found there."""
    persons, places = name_lists.persons(), name_lists.places(tagger.tag_filter.lexicon)
    folder = data / "names"
    talbanken = list(read([folder / "talbanken-train.iob2", folder / "talbanken-dev.iob2"]))
    others = [
        *name_corpora.web_news(folder / "webnews-train.tsv", persons),
        *name_corpora.suc(folder / "sucx.txt.gz", places),
    ]
    tagged = list(tagger.annotate_sentences([*talbanken, *others], layers=()))
    lower_case = (replace(each, forms=[form.lower() for form in each.forms]) for each in tagged)

    def labelled(sentences: Iterable[Sentence], weight: float) -> Iterator[Labelled]:
        for batch in in_batches(sentences, BATCH_TOKENS):
            yield Labelled(tagger.analyse(batch), column(batch, "entities"), weight)

    batches = [
        *labelled(talbanken, TALBANKEN_WEIGHT),
        *labelled(others, 1),
        *labelled(variants(tagged, VARIANTS), 1 / VARIANTS),
        *labelled(lower_case, LOWER_CASE_WEIGHT),
    ]
    raw = list(_raw_text(tagger, data, progress))
    columns = {"person": persons, "place": places, "capitalised": name_lists.capitalisation(raw)}
    first = learn(batches, lists=NameLists.of(columns, name_lists.cues()), progress=progress)
    columns["found_as"] = name_lists.usual_types(first, raw)
    lists = NameLists.of(columns, name_lists.cues())
    return learn(batches, lists=lists, settings=NAME_SETTINGS, progress=progress)


def _raw_text(tagger: Tagger, data: Path, progress: Progress) -> Iterator[Tagged]:
    for done, name in enumerate(RAW_TEXTS):
        progress.update("tagging raw text", done, len(RAW_TEXTS))
        for batch in in_batches(read(data / "raw" / f"{name}.txt.gz", "text"), 200_000):
            yield replace(tagger.analyse(batch), sentences=[])


@click.command(help=__doc__)
@click.argument("model", type=click.Path(exists=True, dir_okay=False))
@click.option("-o", "--output", required=True, type=click.Path(dir_okay=False))
@click.option(
    "--data",
    envvar="STAGGER_DATA",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
)
def main(model: str, output: str, data: Path) -> None:
    add_layers(Tagger.load(model), data).save(output)


if __name__ == "__main__":
    main()
