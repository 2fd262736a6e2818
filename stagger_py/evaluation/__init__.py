"""Scores, folds, significance tests and comparisons of taggers."""

from stagger_py.evaluation.folds import Folds, Split, suc3_split
from stagger_py.evaluation.result import Evaluation
from stagger_py.evaluation.scoring import evaluate, score
from stagger_py.evaluation.significance import McNemar, mcnemar

__all__ = ["Evaluation", "Folds", "McNemar", "Split", "evaluate", "mcnemar", "score", "suc3_split"]
