from stagger_py.arrays import IntArray, SingleArray

def descend(
    vectors: SingleArray,
    weights: SingleArray,
    bias: SingleArray,
    output: SingleArray,
    windows: IntArray,
    impostors: IntArray,
    vector_rate: float,
    network_rate: float,
) -> float: ...
