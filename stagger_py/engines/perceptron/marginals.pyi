from stagger_py.arrays import FloatArray
from stagger_py.engines.perceptron.scorer import Batch
from stagger_py.engines.perceptron.search import Search

def marginals(search: Search, batch: Batch, temperature: float, total: int) -> FloatArray: ...
