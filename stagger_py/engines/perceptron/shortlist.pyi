from stagger_py.arrays import FloatArray, IntArray

def shortlist(
    rows: IntArray,
    offsets: IntArray,
    tags: IntArray,
    probabilities: FloatArray,
    cutoff: float,
    edges: FloatArray,
    least_rival: float,
) -> tuple[IntArray, IntArray, IntArray, IntArray, IntArray]:
    """The offsets and tags of the kept candidates, their grades, and each token's best two tags.

    A grade is one more than the number of edges below the candidate's probability.
    """
