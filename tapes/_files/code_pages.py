"""Tells the code page of a text that is not UTF-8.

A well file may hold a single word outside ASCII, which is too little for a general detector. So each code page is
scored by how like words, units and mnemonics its reading of those few words is. Numbers are the same in all of them.
"""

from __future__ import annotations

import re
from itertools import islice, pairwise

from tapes.common.names import depth_rank, excerpt, mnemonic_key
from tapes.common.roles.vocabulary import built_in
from tapes.common.units import unit_of

_RUSSIAN = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъёіїє"  # by falling frequency
_WESTERN = ("äöüß", "æøåé", "åäöé", "éèêàçôîûùëïœâ", "áéíóúñü", "ãõçáéíóúâêôà", "àèéìòù", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áéíóöőúüű", "áčďéěíňóřšťúůýž", "áäčďéíľňóôšťúýž", "ăâîşţ", "čćđšž")
# The alphabets that each code page serves. The first code page wins a tie.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1251": (_RUSSIAN,),
    "cp866": (_RUSSIAN,),
    "koi8-r": (_RUSSIAN,),
}
_SIGNS = "°µ²³·±×№«»–—‘’“”„…©®§½¼¾º€£\xa0"
# Four consonants in a row, and a sign or ы at the start of a word or after a vowel.
_UNRUSSIAN = r"(?=[бвгджзйклмнпрстфхцчшщ]{4})|(?:^|(?<=[аеиоуыэюя]))[ьъы]"
# Western letters where their languages do not put them, but a Polish, Hungarian or Czech one of the same byte may be.
_UNWESTERN = r"õ(?!e)|œ(?![ui])|ñ(?![aeiouáéíóú])|ã[^oei]|ê(?![tmnlvrs]|ch)|.æ$|[ìò].|^è.|[èøå][aeiouy]"
_CHINESE = "井深度测伽马玛声波时差密中子侧向电阻率位径感应孔隙"  # that the names of logs are made of
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_MOST_WORDS = 400


def _is_cyrillic(letter: str) -> bool:
    return "\u0400" <= letter <= "\u04ff"


def _letter_score(word: str, place: int, alphabet: str) -> float:
    letter, before, after = word[place], word[place - 1 : place], word[place + 1 : place + 2]
    if letter in "²³":
        return 2.0 if before.lower() in ("m", "t", "c") and not after else -2.0
    if letter in "°©®·§£" and not before and word[place + 1 :].islower():
        return -2.0
    if letter in _SIGNS:
        return -2.0 if before.isalpha() and after.isalpha() and letter not in "·’–\xa0" else 0.8 + 0.3 * (not before)
    if letter.lower() not in alphabet:
        return -3.0
    if alphabet is _RUSSIAN:
        return 1.6 - 2.0 * alphabet.index(letter.lower()) / len(alphabet)
    return 1.0


def _word_score(word: str, alphabet: str) -> float:
    score = sum(_letter_score(word, place, alphabet) for place, letter in enumerate(word) if not letter.isascii())
    for first, second in pairwise(word):
        if first.isalpha() and second.isalpha():
            score -= 2.0 * (_is_cyrillic(first) != _is_cyrillic(second)) + 1.5 * (first.islower() and second.isupper())
    if alphabet is not _RUSSIAN:
        # Latin words seldom have three accented letters in a row, and are seldom made of them alone.
        score -= 1.5 * len(re.findall(r"(?=[^\0-\x7f]{3})|^[^\0-\x7f]{2}$", word))
        score -= 1.2 * len(re.findall(_UNWESTERN, word.lower()))
    else:
        score -= 1.5 * len(re.findall(_UNRUSSIAN, word.lower()))
    if len(word) < (2 if alphabet is _RUSSIAN else 3) and word != "м":
        return score
    if unit_of(word) or depth_rank(word) == 0:
        return score + 2.0
    return score + (mnemonic_key(word) in built_in().mnemonics) * (2.0 if word.isupper() else 1.0)


def _score(words: list[bytes], encoding: str) -> float:
    decoded = [word.decode(encoding, "replace") for word in words]
    return max(sum(_word_score(word, alphabet) for word in decoded) for alphabet in _ALPHABETS[encoding])


def _is_utf8(word: bytes) -> bool:
    """Three letters of cp866 can make one valid character, but of a script that no code page here has."""
    text = word.decode("utf-8", "ignore")
    return text.encode() == word and not re.fullmatch("[\u0800-\u1fff\u2c00-\ufdff]", text)


def _chinese_score(words: list[bytes]) -> float:
    """GB 2312 has its commonest characters first. Two Cyrillic letters often make one, but seldom a known one."""
    score = 0.0
    for word in words:
        try:
            text = word.decode("gb18030")
        except UnicodeDecodeError:
            score -= 3.0 * len(word)
            continue
        codes = [letter.encode("gb18030") for letter in text if not letter.isascii()]
        score += sum(
            1.7 if code[1] > 0xA0 and (0xB0 <= code[0] <= 0xD7 or code[0] in (0xA1, 0xA3)) else -2.0 for code in codes
        )
        score += 2.0 * sum(letter in _CHINESE for letter in text) * (len(codes) > 1)
    return score


def decode_legacy(data: bytes, warnings: list[str], advice: str) -> str:
    """Decode text that is not valid UTF-8, and add a warning that names the code page chosen."""
    lines = [line for line in data.partition(b"\x1a")[0].splitlines() if not line.isascii()]
    found = (word[0][:40] for line in lines for word in _WORD.finditer(line) if not word[0].isascii())
    words = list(dict.fromkeys(islice(found, _MOST_WORDS)))
    strays = [word for word in words if not _is_utf8(word)]
    if not strays:
        return data.decode("utf-8", "replace")
    if (chinese := _chinese_score(words)) > 0 and all(chinese > _score(strays, own) for own in _ALPHABETS):
        encoding = "gb18030"
        text = data.decode(encoding, "replace")
        reading = "the text is not UTF-8 and was read as gb18030 (GBK)"
    elif 2 * len(strays) <= len(words) or data.startswith(b"\xef\xbb\xbf"):
        encoding = max(_ALPHABETS, key=lambda encoding: _score(strays, encoding))
        text = re.sub(
            "[\udc80-\udcff]+",
            lambda run: run[0].encode("utf-8", "surrogateescape").decode(encoding, "replace"),
            data.decode("utf-8", "surrogateescape"),
        )
        reading = f"the text is UTF-8 with stray bytes, which were read as {encoding}"
    else:
        encoding = max(_ALPHABETS, key=lambda encoding: _score(words, encoding))
        text = data.decode(encoding, "replace")
        reading = f"the text is not UTF-8 and was read as {encoding}"
    sample = excerpt(max(strays, key=len).decode(encoding, "replace"))
    warnings.append(f"{reading}, which gives {sample!r}; if that is wrong, name the encoding with {advice}")
    return text
