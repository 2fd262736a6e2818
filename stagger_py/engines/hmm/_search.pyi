from stagger_py.arrays import FloatArray, IntArray
from stagger_py.engines.hmm.contextual import Transitions
from stagger_py.engines.hmm.lexical import Choices
from stagger_py.engines.hmm.neighbours import Factors

class Search:
    def __init__(
        self,
        sentence_starts: IntArray,
        choices: Choices,
        transitions: Transitions,
        before: Factors,
        after: Factors,
    ) -> None: ...
    def best_tags(self, beam: float) -> IntArray: ...
    def posteriors(
        self, token_offsets: IntArray, with_totals: bool = True
    ) -> tuple[FloatArray, FloatArray]: ...
