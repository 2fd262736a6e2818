from libc.stdint cimport uint32_t, uint64_t

# Values of an attribute that no hash has. A feature with an absent value does not fire.
cdef enum:
    ABSENT = 0
    BOUNDARY = 1


cdef inline uint64_t mix(uint64_t state, uint32_t value) noexcept nogil:
    """Saved models depend on this function."""
    state = (state ^ value) * 0x9E3779B97F4A7C15ULL
    return state ^ (state >> 32)


cdef inline uint32_t finish(uint64_t state) noexcept nogil:
    cdef uint32_t value = <uint32_t>((state * 0xD6E8FEB86659FD93ULL) >> 32)
    return value if value > BOUNDARY else value + 2
