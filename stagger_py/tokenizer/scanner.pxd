cimport cython

from stagger_py.tokenizer.characters cimport Text
from stagger_py.tokenizer.trie cimport Trie

# The sections of lexicons/abbreviations.txt, in the order of `tables.ABBREVIATION_KINDS`.
cdef enum:
    LEADING = 1
    TITLE, TRAILING, UNIT, NUMBERED, UNDOTTED

# The sections of lexicons/sentence-words.txt.
cdef enum:
    STARTER = 1
    SPEECH_VERB, CONJUNCTION, WEAK_STARTER

cdef struct Token:
    int end
    int type
    int abbreviation  # its kind, or 0

# What a token's rules may know of the sentence so far.
cdef struct Context:
    int tokens
    bint after_space
    Py_UCS4 last_character
    int open_brackets

cdef struct Gap:
    int end
    bint is_paragraph_break

cdef Gap gap_at(Text* text, int start) noexcept nogil


@cython.final
cdef class Scanner:
    cdef Trie abbreviations, symbols, domains, sentence_words

    cdef Token token(self, Text* text, int start, Context* context) noexcept nogil
    cdef Token word(self, Text* text, int start, Context* context) noexcept nogil
    cdef Token symbol(self, Text* text, int start, Context* context) noexcept nogil
    cdef Token abbreviation(self, Text* text, int start, int word_end) noexcept nogil
    cdef Token listed_symbol(self, Text* text, int start) noexcept nogil
    cdef int word_end(self, Text* text, int start) noexcept nogil
    cdef bint is_colon_ending(self, Text* text, int stem, int colon) noexcept nogil
    cdef bint is_starter(self, Text* text, int start) noexcept nogil
