"""Guesses a file's code page, by whether it gives words that some language could spell."""

import re
import unicodedata

WESTERN = "cp1252"
_OTHER_CODE_PAGES = (
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "koi8_r", "cp850", "mac_roman"),
    *("cp932", "gb18030", "cp949", "big5"),
)
_WORD_BEYOND_ASCII = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][@-~\x80-\xff]*")
_SIGNS_INSIDE_WORDS = "’‘´–—…·\u00ad\u00a0"
# The letters beyond a to z that one language, or a group of neighbours, uses.
_ALPHABETS = [
    set(letters)
    for letters in (
        *("àâæçéèêëîïôœùûüÿ", "áéíñóúüïàèòç", "àèéìòóù", "áàâãçéêíóôúü", "äöüßéèëï", "åäöéüšžõ"),
        *("æøåéèóòô", "áðéíóúýþæö", "áðíóúýæø", "áčďéěíňóřšťúůýžäĺľôŕ", "ąćęłńóśźż", "čćđšž"),
        *("áéíóöőúüű", "ăâîşţ", "çğıöşüâîû"),
    )
]


def guess_code_page(data: bytes) -> str:
    """Return Windows-1252, unless it garbles many words that another code page reads well."""
    raw_words = _find_non_ascii_words(data)
    garbled = _count_garbled(raw_words, WESTERN)
    # A file with very few accents may have no Western reading at all.
    is_unreadable = garbled >= max(2, len(raw_words)) or not _is_decodable(data, WESTERN)
    if garbled < max(3, len(raw_words) // 5) and not is_unreadable:
        return WESTERN

    candidates = []
    for code_page in _OTHER_CODE_PAGES:
        if _count_garbled(raw_words, code_page) <= garbled // 5 and _is_decodable(data, code_page):
            candidates.append(code_page)
    if not candidates:
        return WESTERN
    if len(candidates) == 1:
        return candidates[0]

    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    best = from_bytes(b" ".join(raw_words), cp_isolation=candidates).best()
    return best.encoding if best else candidates[0]


def find_doubtful_word(text: str, code_page: str) -> str:
    """Return a word by which a person can check the guessed code page, or "" if none is needed.

    It is one that looks garbled or, for any code page but Windows-1252, the longest non-ASCII one.
    """
    raw_words = _find_non_ascii_words(text.encode(code_page, "replace"))
    words = [word.decode(code_page, "replace") for word in raw_words]
    for word in words:
        if _is_garbled(word):
            return word
    if code_page == WESTERN:
        return ""
    return max(words, key=len, default="")


def _is_decodable(data: bytes, code_page: str) -> bool:
    return "\ufffd" not in data.decode(code_page, "replace")


def _find_non_ascii_words(data: bytes) -> list[bytes]:
    distinct_words = list(dict.fromkeys(_WORD_BEYOND_ASCII.findall(data)))
    return distinct_words[:2000]


def _is_in_one_alphabet(word: str) -> bool:
    # Portuguese has õ only before e, unlike Hungarian that is taken for it.
    spelt = word.lower().replace("õe", "")
    letters = {letter for letter in spelt if letter.isalpha() and letter >= "ß"}
    return any(letters <= alphabet for alphabet in _ALPHABETS)


def _count_garbled(raw_words: list[bytes], encoding: str) -> int:
    """Count the words that the encoding garbles.

    A long run counts as several words, for the scripts that are written without spaces.
    """
    count = 0
    for word in raw_words:
        if _is_garbled(word.decode(encoding, "replace")):
            high_bytes = sum(byte > 127 for byte in word)
            count += max(1, high_bytes // 5)
    return count


def _is_garbled(word: str) -> bool:
    """Return whether no language spells like this: Ïðèâåò, Wa³êsa, MŸller or Waікsa."""
    letters = list(filter(str.isalpha, word))
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in letters}
    accented = sum(not letter.isascii() for letter in letters)
    if "\ufffd" in word or "HALFWIDTH" in scripts or {"HANGUL", "CJK"} <= scripts:
        return True
    if "LATIN" in scripts and accented >= max(4, 0.7 * len(letters)):
        return True
    if scripts == {"LATIN"} and not _is_in_one_alphabet(word):
        return True
    if "LATIN" in scripts and scripts & {"CYRILLIC", "GREEK", "HEBREW", "ARABIC"}:
        return True
    if scripts & {"CJK", "HIRAGANA", "KATAKANA", "HANGUL"}:
        return "LATIN" in scripts and accented < 2
    return _has_misplaced_character(word)


def _has_misplaced_character(word: str) -> bool:
    """Return whether a non-ASCII capital or an unusual sign stands in the middle of the word."""
    for before, character, after in zip(word, word[1:], word[2:], strict=False):
        if character.isascii() or not before.isalpha() or not after.isalpha():
            continue
        if character.isalpha():
            if character.isupper() and after.islower():
                return True
        elif character not in _SIGNS_INSIDE_WORDS:
            return True
    return False
