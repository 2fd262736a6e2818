from stagger_py.arrays import ByteArray, IntArray

def number_forms(sentences: list[list[str]]) -> tuple[list[str], IntArray, IntArray]: ...
def capitals_of(forms: list[str]) -> ByteArray: ...
def merge_rows(
    offsets: IntArray,
    tags: IntArray,
    rows: IntArray,
    other_offsets: IntArray,
    other_tags: IntArray,
    other_rows: IntArray,
    room: int,
) -> tuple[IntArray, IntArray]: ...
def intersect_rows(
    offsets: IntArray,
    tags: IntArray,
    other_offsets: IntArray,
    other_tags: IntArray,
    other_rows: IntArray,
) -> tuple[IntArray, IntArray, IntArray]: ...
