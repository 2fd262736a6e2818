"""Learn the layers above the tags that a corpus has."""

from collections.abc import Collection, Sequence

from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence
from stagger_py.tagger import Tagger


def with_layers(
    tagger: Tagger,
    sentences: Sequence[Sentence],
    layers: Collection[str] | None = None,
    *,
    dev: Sequence[Sentence] = (),
    seed: int = 1,
    progress: Progress = SILENT,
) -> Tagger:
    return tagger
