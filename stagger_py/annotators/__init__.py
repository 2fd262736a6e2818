"""The layers above the tags: lemmas, Universal Dependencies and names."""

from importlib import import_module

from stagger_py.annotators.protocol import Annotator, Tagged
from stagger_py.lexicon import TagFilter
from stagger_py.model_file import Section

__all__ = ["LAYERS", "Annotator", "Tagged", "load_annotator"]

LAYERS = ("lemma", "ud", "names")


def load_annotator(layer: str, section: Section, tag_filter: TagFilter) -> Annotator:
    annotator: Annotator = import_module(f"{__name__}.{layer}").load(section, tag_filter)
    return annotator
