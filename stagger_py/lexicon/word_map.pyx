"""A map from strings to small integers, as a minimal acyclic automaton in one flat array.

Words that inflect alike share their endings, so a million Swedish forms take two megabytes, and
the array is used as it comes from the model file. A state is a header cell, (value + 1) << 8 |
number of arcs, and then one cell for each arc, target << 8 | UTF-8 byte. Arcs point backwards,
and the last state is the root.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from stagger_py.prefetch cimport prefetch

import numpy as np

from stagger_py.errors import InputError

cdef enum:
    MAX_CELLS = 1 << 24
    MAX_BYTES = 255
    MAX_COMPOUND = 60
    NOWHERE = -1
    LANES = 32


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
        cdef uint8_t spelling[MAX_BYTES + 4]
        return self._value(spelling, _encode(key, 0, spelling))

    def get_all(self, list keys not None):
        """Many keys advance in step, so that their cache misses overlap."""
        found = np.empty(len(keys), np.int32)
        cdef int32_t[::1] values = found
        cdef const uint32_t* cells = &self._cells[0]
        cdef uint8_t spellings[LANES][MAX_BYTES + 4]
        cdef Py_ssize_t[LANES] lengths, states, live
        cdef Py_ssize_t first, lane, i, depth, count, still, state
        for first in range(0, len(keys), LANES):
            count = min(<Py_ssize_t>LANES, len(keys) - first)
            for lane in range(count):
                lengths[lane] = _encode(keys[first + lane], 0, spellings[lane])
                states[lane], live[lane] = self._root, lane
            depth = 0
            while count:
                still = 0
                for i in range(count):
                    lane = live[i]
                    if depth == lengths[lane]:
                        values[first + lane] = <int32_t>(cells[states[lane]] >> 8) - 1
                        continue
                    state = states[lane] = _follow(cells, states[lane], spellings[lane][depth])
                    if state == NOWHERE:
                        values[first + lane] = -1
                    else:
                        prefetch(&cells[state])
                        live[still] = lane
                        still += 1
                count, depth = still, depth + 1
        return found

    def last_parts(self, list keys not None, Py_ssize_t shortest):
        """For each key, where its last compound part starts and that part's value, or -1.

        The longest part wins, but one that follows a word or a hyphen beats one that does not.
        """
        found = np.full((2, len(keys)), -1, np.int32)
        cdef int32_t[:, ::1] parts = found
        cdef uint8_t spelling[MAX_BYTES + 4]
        cdef Py_ssize_t i, start, end, skipped, byte, length
        cdef int32_t value
        cdef bint after_word
        for i in range(len(keys)):
            end = len(<str?>keys[i])
            start = skipped = max(0, end - MAX_COMPOUND)
            length = _encode(keys[i], skipped, spelling)
            for byte in range(1, length):
                if spelling[byte] & 0xC0 == 0x80:
                    continue
                start += 1
                after_word = spelling[byte - 1] == ord("-")
                if start < 2 or end - start < (2 if after_word else shortest):
                    continue
                value = self._value(&spelling[byte], length - byte)
                if value < 0:
                    continue
                after_word |= start > 2 and not skipped and self._value(spelling, byte) >= 0
                if after_word or parts[0, i] < 0:
                    parts[0, i] = start
                    parts[1, i] = value
                if after_word:
                    break
        return found[0], found[1]

    def items(self):
        cdef Py_ssize_t state
        stack = [(self._root, b"")]
        while stack:
            state, path = stack.pop()
            header = self._cells[state]
            if header >> 8:
                yield path.decode("utf-8", "replace"), (header >> 8) - 1
            for arc in reversed(self.cells[state + 1:state + 1 + (header & 255)].tolist()):
                stack.append((arc >> 8, path + bytes([arc & 255])))

    cdef inline int32_t _value(self, const uint8_t* spelling, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t i, state = self._root
        for i in range(length):
            state = _follow(&self._cells[0], state, spelling[i])
            if state == NOWHERE:
                return -1
        return <int32_t>(self._cells[state] >> 8) - 1


cdef inline Py_ssize_t _encode(str key, Py_ssize_t start, uint8_t* spelling) except -1:
    """Write `key[start:]` in UTF-8, or else enough of it to be longer than any path."""
    cdef Py_ssize_t i, length = 0
    cdef uint32_t code
    cdef int shift
    for i in range(start, len(key)):
        code = <Py_UCS4>key[i]
        shift = 0 if code < 0x80 else 6 if code < 0x800 else 12 if code < 0x10000 else 18
        spelling[length] = (0xFF80 >> (shift // 6) & 255) | code >> shift if shift else code
        length += 1
        while shift:
            shift -= 6
            spelling[length] = 0x80 | (code >> shift) & 63
            length += 1
        if length > MAX_BYTES:
            break
    return length


cdef inline Py_ssize_t _follow(
    const uint32_t* cells, Py_ssize_t state, uint32_t byte
) noexcept nogil:
    """A binary search without branches to mispredict."""
    cdef Py_ssize_t half, arc = state + 1, count = cells[state] & 255
    if count == 0:
        return NOWHERE
    while count > 1:
        half = count >> 1
        arc += half * (cells[arc + half] & 255 <= byte)
        count -= half
    return <Py_ssize_t>(cells[arc] >> 8) if cells[arc] & 255 == byte else NOWHERE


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
