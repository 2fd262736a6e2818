"""A map from strings to small integers, as a minimal acyclic automaton in one flat array.

Words that inflect alike share their endings, so a million Swedish forms take two megabytes, and
the array is used as it comes from the model file. A state is a header cell, (value + 1) << 8 |
number of arcs, and then one cell for each arc, target << 8 | UTF-8 byte. Arcs point backwards,
and the last state is the root.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

import numpy as np

from stagger_py.errors import InputError

cdef enum:
    MAX_CELLS = 1 << 24
    MAX_BYTES = 255
    MAX_COMPOUND = 60
    NOWHERE = -1


cdef class WordMap:
    cdef readonly object cells
    cdef const uint32_t[::1] _cells
    cdef Py_ssize_t _root

    def __init__(self, cells, Py_ssize_t value_limit):
        self.cells = cells
        self._cells = cells
        self._root = _checked_root(cells, value_limit)

    def __reduce__(self):
        return WordMap, (self.cells, MAX_CELLS)

    @staticmethod
    def build(dict values):
        """Daciuk et al. (2000): with sorted keys, a state is final once a key leaves its path."""
        cdef _Builder builder = _Builder()
        for key in sorted(values):
            builder.add((<str?>key).encode("utf-8", "surrogatepass"), values[key])
        return WordMap(builder.finish(), MAX_CELLS)

    @staticmethod
    def load(section, name, value_limit):
        cells = section.array(name, np.uint32)
        try:
            return WordMap(cells, value_limit)
        except ValueError:
            section.require(False, name)

    def get(self, str key not None):
        return self._value(key, 0, len(key))

    def get_all(self, list keys not None):
        found = np.empty(len(keys), np.int32)
        cdef int32_t[::1] values = found
        cdef Py_ssize_t i
        cdef str key
        for i in range(len(keys)):
            key = keys[i]
            values[i] = self._value(key, 0, len(key))
        return found

    def last_parts(self, list keys not None, Py_ssize_t shortest):
        """For each key, where its last compound part starts and that part's value, or -1.

        The longest part wins, but one that follows a word or a hyphen beats one that does not.
        """
        found = np.full((2, len(keys)), -1, np.int32)
        cdef int32_t[:, ::1] parts = found
        cdef Py_ssize_t i, start, end
        cdef int32_t value
        cdef bint after_word
        cdef str key
        for i in range(len(keys)):
            key = keys[i]
            end = len(key)
            for start in range(max(2, end - MAX_COMPOUND), end - 1):
                after_word = key[start - 1] == "-"
                if end - start < shortest and not after_word:
                    continue
                value = self._value(key, start, end)
                if value < 0:
                    continue
                after_word = after_word or start > 2 and self._value(key, 0, start) >= 0
                if after_word or parts[0, i] < 0:
                    parts[0, i] = start
                    parts[1, i] = value
                if after_word:
                    break
        return found[0], found[1]

    def items(self):
        stack = [(self._root, b"")]
        while stack:
            state, path = stack.pop()
            header = self._cells[state]
            if header >> 8:
                yield path.decode("utf-8", "replace"), (header >> 8) - 1
            for arc in reversed(self.cells[state + 1:state + 1 + (header & 255)].tolist()):
                stack.append((arc >> 8, path + bytes([arc & 255])))

    cdef inline int32_t _value(self, str key, Py_ssize_t start, Py_ssize_t end) except -2:
        cdef const uint32_t* cells = &self._cells[0]
        cdef Py_ssize_t i, state = self._root
        cdef uint32_t code
        cdef int shift
        for i in range(start, end):
            code = <Py_UCS4>key[i]
            if code < 0x80:
                state = _follow(cells, state, code)
            else:
                shift = 6 if code < 0x800 else 12 if code < 0x10000 else 18
                state = _follow(cells, state, (0xFF80 >> (shift // 6) & 255) | code >> shift)
                while shift and state != NOWHERE:
                    shift -= 6
                    state = _follow(cells, state, 0x80 | (code >> shift) & 63)
            if state == NOWHERE:
                return -1
        return <int32_t>(cells[state] >> 8) - 1


cdef inline Py_ssize_t _follow(
    const uint32_t* cells, Py_ssize_t state, uint32_t byte
) noexcept nogil:
    cdef Py_ssize_t arc
    for arc in range(state + 1, state + 1 + (cells[state] & 255)):
        if cells[arc] & 255 == byte:
            return cells[arc] >> 8
    return NOWHERE


cdef Py_ssize_t _checked_root(const uint32_t[::1] cells, Py_ssize_t value_limit) except -1:
    """Check that every arc leads to an earlier state, and every path soon to a value."""
    cdef Py_ssize_t size = cells.shape[0], state = 0, root = 0, end, arc, target
    # One more than the longest path from each state; 0 where no state starts.
    cdef int32_t[::1] heights = np.zeros(size, np.int32)
    cdef int32_t height
    if size == 0:
        raise ValueError("no states")
    while state < size:
        end = state + 1 + (cells[state] & 255)
        if end > size or cells[state] >> 8 > value_limit or (cells[state] == 0 and size > 1):
            raise ValueError("bad state")
        height = 0
        for arc in range(state + 1, end):
            target = cells[arc] >> 8
            if target >= state or not 0 < heights[target] <= MAX_BYTES:
                raise ValueError("bad arc")
            height = max(height, heights[target])
        heights[state] = height + 1
        root, state = state, end
    return root


cdef class _Builder:
    # The states along the latest key, laid out as they will be in the array.
    cdef uint32_t[:, ::1] _path
    cdef bytes _latest
    cdef dict _registered
    cdef Py_ssize_t _size

    def __cinit__(self):
        self._path = np.zeros((MAX_BYTES + 1, 256), np.uint32)
        self._latest = b""
        self._registered = {}

    cdef add(self, bytes key, uint32_t value):
        cdef Py_ssize_t shared = 0, limit = min(len(key), len(self._latest))
        if len(key) > MAX_BYTES:
            return
        while shared < limit and key[shared] == self._latest[shared]:
            shared += 1
        self._close_down_to(shared)
        self._path[len(key), 0] = (value + 1) << 8
        self._latest = key

    cdef finish(self):
        self._close_down_to(0)
        self._register(0)
        return np.frombuffer(b"".join(self._registered), np.uint32)

    cdef _close_down_to(self, Py_ssize_t shared):
        cdef Py_ssize_t depth
        cdef uint32_t arc
        for depth in range(len(self._latest), shared, -1):
            arc = self._register(depth) << 8 | <uint8_t>self._latest[depth - 1]
            self._path[depth - 1, 0] += 1
            self._path[depth - 1, self._path[depth - 1, 0] & 255] = arc

    cdef uint32_t _register(self, Py_ssize_t depth) except? 0:
        cdef Py_ssize_t count = 1 + (self._path[depth, 0] & 255)
        cdef bytes state = (<char*>&self._path[depth, 0])[:4 * count]
        cdef Py_ssize_t position = self._registered.setdefault(state, self._size)
        self._path[depth, 0] = 0
        if position == self._size:
            self._size += count
            if self._size >= MAX_CELLS:
                raise InputError("too many different words for one model. Use a shorter word list.")
        return position
