"""Rebuild the bundled Swedish model from the public data (see docs/data.md).

    python scripts/build_model.py --data DATA

Needs the `model` extra. The same data, machine and library versions give the same bytes.
"""

import os

# The number of BLAS threads changes the rounding of the SVD, and with it the clusters.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import click
from name_corpora import with_name_tags

from stagger_py.cli.terminal import show_progress
from stagger_py.embeddings import Clusters, cluster, train_vectors
from stagger_py.formats import read
from stagger_py.lexicon import Lexicon
from stagger_py.progress import Progress
from stagger_py.sentence import Sentence
from stagger_py.tagger import BUNDLED_MODEL, Tagger
from stagger_py.tagset import Tagset, class_pattern, suc_tags, word_class
from stagger_py.training import train

# How much each corpus counts. Only Talbanken has full tags.
CORPORA = {
    "talbanken/train.conllu": 6.0,
    "eukalyptus/train.suc.tsv": 1.0,
    "sucx/word-classes.tsv.gz": 0.5,
    "names/webnews-train.tsv": 1.0,
    "names/sucx.txt.gz": 1.0,
}
DEV = "talbanken/dev.conllu"
LEXICON = "lexicon/saldo-suc.tsv.gz"
SETTINGS = {"passes": 6, "runs": 3, "folds": 10, "min_weight": 2.0, "cutoff": 0.04, "pruning": 0.6}

data_option = click.option(
    "--data",
    envvar="STAGGER_DATA",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The folder of corpora.  [default: $STAGGER_DATA]",
)


def raw_text_clusters(data: Path, progress: Progress) -> Clusters:
    return cluster(train_vectors(read(data / "raw", "text"), progress=progress))


def sentences_of(data: Path, name: str) -> Iterator[Sentence]:
    if name.startswith("names/"):
        return with_name_tags(data / name)
    sentences = read(data / name)
    # SUCX has word classes only, which training recognises as such.
    return sentences if name.startswith("sucx/") else _without_strays(sentences)


def _without_strays(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """A few labels fit none of SUC's tags, and the model must never give them."""
    suc = Tagset(suc_tags())
    for sentence in sentences:
        tags = [t if suc.compatible(t) else class_pattern(word_class(t)) for t in sentence.tags]
        yield replace(sentence, tags=tags)


def train_tags(
    data: Path,
    lexicon: Lexicon | None,
    clusters: Clusters | None,
    progress: Progress,
    corpora: Mapping[str, float] = CORPORA,
    settings: Mapping[str, object] = SETTINGS,
    features: Path | None = None,
) -> Tagger:
    return train(
        (sentence for name in corpora for sentence in sentences_of(data, name)),
        dev=read(data / DEV),
        weights={str(data / name): weight for name, weight in corpora.items()},
        lexicon=lexicon,
        clusters=clusters,
        features=features,
        settings=settings,
        layers=(),
        progress=progress,
    )


@click.command(help=__doc__)
@data_option
@click.option("-o", "--output", default=BUNDLED_MODEL, type=click.Path(dir_okay=False))
def main(data: Path, output: str) -> None:
    from bundled_layers import add_layers

    with show_progress() as progress:
        lexicon = Lexicon.read(data / LEXICON)
        tagger = train_tags(data, lexicon, raw_text_clusters(data, progress), progress)
        sources = {"lexicon": Path(LEXICON).name, "clusters": "stagger embed on the raw texts"}
        about = [
            line.replace("(no file)", sources.get(line.partition(":")[0], ""))
            for line in tagger.about
        ]
        add_layers(replace(tagger, about=about), data, progress).save(output)
        progress.report(f"wrote {output}")


if __name__ == "__main__":
    main()
