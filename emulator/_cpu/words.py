"""The 24-bit word, and text packed in words.

A word is held in the low bits of a ``uint32``. Its parity bit is not modelled. Text is four characters a word, in a
six-bit code of our own (assumed), which is ASCII less 32::

     23      18 17      12 11       6 5        0
    +----------+----------+----------+----------+
    |  first   |  second  |  third   |  fourth  |
    +----------+----------+----------+----------+
"""

from __future__ import annotations

import numpy as np
from bitarray import bitarray
from numpy.typing import NDArray

Words = NDArray[np.uint32]

WORD_BITS = 24
WORDS_PER_REAL = 2
_SIX_BIT = {chr(32 + code): bitarray(f"{code:06b}") for code in range(64)}


def pack_text(text: str) -> Words:
    """Capitals, digits and signs as words, padded with spaces.

    >>> [f"{word:08o}" for word in pack_text("SAIK-3")]
    ['63415153', '15230000']
    """
    bits = bitarray()
    bits.encode(_SIX_BIT, text + " " * (-len(text) % 4))
    return np.array([int(bits[at : at + WORD_BITS].to01(), 2) for at in range(0, len(bits), WORD_BITS)], np.uint32)
