"""Find the end and the type of the token that starts at a position."""

import numpy as np

cimport cython

from stagger_py.tokenizer.addresses cimport email_end, handle_end, url_end
from stagger_py.tokenizer.characters cimport (
    ALPHANUMERIC, ATTACHED, CLOSING, DASH, DIGIT, EMAIL, EMOJI, EMOTICON, HASHTAG, HYPHEN,
    INVISIBLE, LATIN, LATIN_LETTER, LETTER, LONG_DASH, LOWER, MARK, MENTION, NUMBER, OPENING,
    OTHER_SCRIPT, PICTURE, QUOTE, SENTENCE_FINAL, SPACE, STOP, SYMBOL, UPPER, URL,
    Text, at, class_at, skip, text_of,
)
from stagger_py.tokenizer.trie cimport Match, Trie

cdef enum:
    # More blanks than this count as a blank line, so that looking ahead has a bound.
    LONGEST_GAP = 10_000
    ZERO_WIDTH_JOINER = 0x200D
    KEYCAP = 0x20E3

cdef Token NO_TOKEN = Token(0, SYMBOL, 0)


@cython.final
cdef class Scanner:
    def __init__(self, Trie abbreviations, Trie symbols, Trie domains, Trie sentence_words):
        self.abbreviations = abbreviations
        self.symbols = symbols
        self.domains = domains
        self.sentence_words = sentence_words

    def types(self, list forms not None):
        """The type of each string, which need not be one token by our rules."""
        result = np.empty(len(forms), np.uint8)
        cdef unsigned char[::1] types = result
        cdef Context context = Context(1, True, " ", 0)
        cdef Text text
        cdef Token token
        cdef Py_ssize_t index
        for index in range(len(forms)):
            if not isinstance(forms[index], str):
                raise TypeError(f"a token must be a string, not {type(forms[index]).__name__}.")
            text = text_of(<str>forms[index])
            if class_at(&text, 0) & LATIN_LETTER and skip(&text, 0, LETTER) == text.length:
                types[index] = EMOTICON if self.listed_symbol(&text, 0).end else LATIN
                continue
            token = self.token(&text, 0, &context)
            types[index] = token.type if token.end == text.length else type_of(&text, token.type)
        return result

    cdef Token token(self, Text* text, int start, Context* context) noexcept nogil:
        cdef Token token
        if class_at(text, start) & ALPHANUMERIC:
            token = self.word(text, start, context)
        else:
            token = self.symbol(text, start, context)
        token.end = skip(text, token.end, ATTACHED)
        return token

    cdef Token word(self, Text* text, int start, Context* context) noexcept nogil:
        cdef int end = self.word_end(text, start), address
        cdef Token token
        if at(text, start) in "xXoOTB8" and (token := self.listed_symbol(text, start)).end >= end:
            return token
        if at(text, end) in ".:@+%" and not class_at(text, end + 1) & SPACE:
            if address := email_end(text, start):
                return Token(address, EMAIL, 0)
            if address := url_end(text, start, self.domains):
                return Token(address, URL, 0)
        if at(text, end) in ".)" and is_list_label(text, start, end, context):
            end += 1
        elif at(text, end) in "./" or end - start <= 3:
            if (token := self.abbreviation(text, start, end)).end:
                return token
        return Token(end, word_type(text, start, end), 0)

    cdef int word_end(self, Text* text, int start) noexcept nogil:
        """Runs of letters and digits, and the single characters that may join them."""
        cdef int part = start, end, before, after
        cdef Py_UCS4 joiner
        while True:
            end = skip(text, part, ALPHANUMERIC | ATTACHED)
            if class_at(text, end) & SPACE:
                return end
            joiner = at(text, end)
            before, after = class_at(text, end - 1), class_at(text, end + 1)
            if class_at(text, end) & HYPHEN and not after & ALPHANUMERIC:
                # The first part of "för- och efternamn".
                return end + 1 if after & SPACE or at(text, end + 1) in ",/" else end
            if not (
                class_at(text, end) & HYPHEN
                or before & after & DIGIT and joiner in ".,:/–"
                or after & ALPHANUMERIC and joiner == "_"
                or after & LETTER and joiner in "'’´"
                or before & after & UPPER and joiner == "&"
                or after & LETTER and joiner == ":" and self.is_colon_ending(text, part, end)
            ):
                return end
            part = end + 1

    cdef bint is_colon_ending(self, Text* text, int stem, int colon) noexcept nogil:
        """Tell "SVT:s", "3:e" and "sms:ade" from "Pris:högt" and "tack:p"."""
        cdef int ending = skip(text, colon + 1, LETTER) - colon - 1
        cdef bint after_lower = class_at(text, colon - 1) & LOWER
        if ending == 1 and at(text, colon + 1) in "sS":
            return True
        if colon - stem > 1 and self.listed_symbol(text, colon).end:
            return False
        if class_at(text, colon + 1) & UPPER:
            return not after_lower and ending <= 3 and not class_at(text, colon + 2) & LOWER
        if after_lower and colon - stem > 3:
            return ending <= 2
        return ending <= 5

    cdef Token abbreviation(self, Text* text, int start, int word_end) noexcept nogil:
        cdef Match match = self.abbreviations.longest(text, start)
        cdef int end = match.end, kind = match.value, following
        cdef int letters_end = dotted_letters_end(text, start)
        cdef bint is_initial = class_at(text, start) & UPPER
        if letters_end > end or letters_end == end == start + 2 and is_initial:
            if not is_initial and letters_end == word_end + 1:
                return NO_TOKEN
            end, kind = letters_end, TITLE if is_initial else TRAILING
        else:
            is_initial = False
        if end <= word_end:
            return NO_TOKEN
        if kind == UNDOTTED:
            if class_at(text, end) & HYPHEN and class_at(text, end + 1) & ALPHANUMERIC:
                return NO_TOKEN
            return Token(end, LATIN, 0)
        cdef Gap gap = gap_at(text, end)
        following = SPACE if gap.is_paragraph_break else class_at(text, gap.end)
        cdef bint goes_on = not gap.is_paragraph_break and at(text, gap.end) in ",;:"
        if at(text, end) == "." and at(text, end + 1) == ".":
            # The dot belongs to an ellipsis.
            return Token(end - 1, word_type(text, start, end), 0)
        if kind == NUMBERED and not following & DIGIT:
            return NO_TOKEN
        if kind == UNIT and not (goes_on or following & (LOWER | DIGIT)):
            return NO_TOKEN
        if is_initial and end == word_end + 1:
            # "vitamin C. Det", but "J. Berg".
            if gap.is_paragraph_break or self.is_starter(text, gap.end):
                return NO_TOKEN
        if class_at(text, end) & HYPHEN and class_at(text, end + 1) & LETTER:
            end, kind = self.word_end(text, end + 1), 0
        return Token(end, word_type(text, start, end), kind)

    cdef Token symbol(self, Text* text, int start, Context* context) noexcept nogil:
        cdef Py_UCS4 first = at(text, start)
        cdef int classes = class_at(text, start), following, end = start + 1
        cdef Token token = self.listed_symbol(text, start)
        if token.end:
            return token
        if classes & STOP:
            return Token(skip(text, start, STOP), SENTENCE_FINAL, 0)
        if classes & PICTURE:
            return Token(emoji_end(text, start), EMOJI, 0)
        if first in "#@" and (context.after_space or context.last_character != first):
            if end := handle_end(text, start + 1):
                return Token(end, HASHTAG if first == "#" else MENTION, 0)
            end = start + 1
        following = class_at(text, end)
        if context.after_space and (
            # "-5", and the last part of "lastbilar och -släp".
            first in "-−" and following & DIGIT
            or classes & HYPHEN and following & LOWER and context.tokens
        ):
            end = self.word_end(text, end)
            return Token(end, word_type(text, start, end), 0)
        if not classes & (QUOTE | OPENING | CLOSING):
            while at(text, end) == first and end < text.length:
                end += 1
        if classes & (HYPHEN | LONG_DASH):
            return Token(end + (at(text, end) == ">"), SYMBOL if at(text, end) == ">" else DASH, 0)
        return Token(end, SYMBOL, 0)

    cdef Token listed_symbol(self, Text* text, int start) noexcept nogil:
        """An emoticon, whose mouth may be repeated, or another sign of several characters."""
        cdef Match match = self.symbols.longest(text, start)
        if not match.value:
            return NO_TOKEN
        cdef int end = match.end
        cdef Py_UCS4 last = at(text, end - 1)
        while at(text, end) == last:
            end += 1
        if match.value == EMOTICON and last != ")":
            # "Pris:(se nedan)" and "<3,5" are not faces.
            if class_at(text, end) & ALPHANUMERIC:
                return NO_TOKEN
            if last == "3" and at(text, end) in ".," and class_at(text, end + 1) & DIGIT:
                return NO_TOKEN
        return Token(end, match.value, 0)

    cdef bint is_starter(self, Text* text, int start) noexcept nogil:
        """Whether this is a word that has a capital only because a sentence starts."""
        if not class_at(text, start) & UPPER:
            return False
        cdef Match match = self.sentence_words.longest(text, start)
        return match.value not in (0, SPEECH_VERB) and at(text, match.end) not in ".-"


cdef Gap gap_at(Text* text, int start) noexcept nogil:
    """The blanks between two tokens. The end of the text is a paragraph break."""
    cdef int end = start, line_breaks = 0
    cdef Py_UCS4 character
    while class_at(text, end) & (SPACE | INVISIBLE):
        if end == text.length or end - start == LONGEST_GAP:
            return Gap(end, True)
        character = at(text, end)
        end += 1
        if character != " ":
            if character in "\n\x85\u2028" or character == "\r" and at(text, end) != "\n":
                line_breaks += 1
            if line_breaks == 2 or character == "\u2029":
                return Gap(end, True)
    return Gap(end, False)


cdef bint is_list_label(Text* text, int start, int end, Context* context) noexcept nogil:
    """Whether the dot or bracket at `end` makes a label like "2." or "b)"."""
    cdef bint is_number = end - start <= 2 and skip(text, start, DIGIT) == end
    cdef bint is_letter = end - start == 1 and class_at(text, start) & LOWER
    if not (is_number or is_letter and at(text, end) == ")") or not context.after_space:
        return False
    cdef Gap gap = gap_at(text, end + 1)
    if gap.is_paragraph_break or gap.end == end + 1:
        return False
    if at(text, end) == ")":
        return context.open_brackets == 0
    return not context.tokens or context.last_character in ":;," and class_at(text, gap.end) & LOWER


cdef int dotted_letters_end(Text* text, int start) noexcept nogil:
    """The end of single letters with a dot after each, as in "J.R.R." and "n.b."."""
    cdef int end = start, letter_end
    while class_at(text, end) & LETTER:
        letter_end = skip(text, end + 1, MARK)
        if at(text, letter_end) != ".":
            break
        end = letter_end + 1
    return end


cdef int emoji_end(Text* text, int start) noexcept nogil:
    cdef int end = start + 1
    if is_flag_letter(at(text, start)) and is_flag_letter(at(text, end)):
        end += 1
    while True:
        end = skip(text, end, ATTACHED)
        if at(text, end - 1) != ZERO_WIDTH_JOINER or not class_at(text, end) & PICTURE:
            return end
        end += 1


cdef inline bint is_flag_letter(unsigned int character) noexcept nogil:
    return 0x1F1E6 <= character <= 0x1F1FF


cdef int word_type(Text* text, int start, int end) noexcept nogil:
    cdef int index, classes = 0
    for index in range(start, end):
        classes |= class_at(text, index)
        if classes & LATIN_LETTER:
            return LATIN
    if classes & LETTER:
        return OTHER_SCRIPT
    return EMOJI if at(text, end - 1) == KEYCAP else NUMBER


cdef int type_of(Text* text, int first_type) noexcept nogil:
    """The type of a string that we would have split, given that of its first token."""
    cdef int index
    for index in range(text.length):
        if class_at(text, index) & ALPHANUMERIC and first_type < URL:
            return word_type(text, 0, text.length)
    return first_type
