"""Telling code pages apart, by whether they make words that some language could spell."""

import re
import unicodedata

WESTERN = "cp1252"
_OTHERS = (
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "koi8_r", "cp850", "mac_roman"),
    *("cp932", "gb18030", "cp949", "big5"),
)
_WORD_BEYOND_ASCII = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][@-~\x80-\xff]*")
_INSIDE_WORDS = "’‘´–—…·\u00ad\u00a0"
# The letters beyond a to z that one language, or a group of neighbours, uses.
_ALPHABETS = [
    set(letters)
    for letters in (
        *("àâæçéèêëîïôœùûüÿ", "áéíñóúüïàèòç", "àèéìòóù", "áàâãçéêíóôúü", "äöüßéèëï", "åäöéüšžõ"),
        *("æøåéèóòô", "áðéíóúýþæö", "áðíóúýæø", "áčďéěíňóřšťúůýžäĺľôŕ", "ąćęłńóśźż", "čćđšž"),
        *("áéíóöőúüű", "ăâîşţ", "çğıöşüâîû"),
    )
]


def likeliest(data: bytes) -> str:
    """Windows-1252, unless it garbles many words that another code page reads well."""
    telling = _telling_words(data)
    garbled = _count_garbled(telling, WESTERN)
    # A file with very few accents may have no Western reading at all.
    is_hopeless = garbled >= max(2, len(telling)) or not _decodes(data, WESTERN)
    if garbled < max(3, len(telling) // 5) and not is_hopeless:
        return WESTERN
    fitting = [
        name
        for name in _OTHERS
        if _count_garbled(telling, name) <= garbled // 5 and _decodes(data, name)
    ]
    if len(fitting) < 2:
        return fitting[0] if fitting else WESTERN
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    best = from_bytes(b" ".join(telling), cp_isolation=fitting).best()
    return best.encoding if best else fitting[0]


def doubtful_word(text: str, code_page: str) -> str:
    """One that looks garbled; or any that shows the choice, where it is not Windows-1252."""
    raw_words = _telling_words(text.encode(code_page, "replace"))
    read = [word.decode(code_page, "replace") for word in raw_words]
    otherwise = "" if code_page == WESTERN else max(read, key=len, default="")
    return next(filter(_is_garbled, read), otherwise)


def _decodes(data: bytes, code_page: str) -> bool:
    return "\ufffd" not in data.decode(code_page, "replace")


def _telling_words(data: bytes) -> list[bytes]:
    return list(dict.fromkeys(_WORD_BEYOND_ASCII.findall(data)))[:2000]


def _is_in_one_alphabet(word: str) -> bool:
    # Portuguese has õ only before e, unlike Hungarian that is taken for it.
    spelt = word.lower().replace("õe", "")
    letters = {each for each in spelt if each.isalpha() and each >= "ß"}
    return any(letters <= alphabet for alphabet in _ALPHABETS)


def _count_garbled(raw_words: list[bytes], encoding: str) -> int:
    """A long run counts as several words, for the scripts that are written without spaces."""
    garbled = (word for word in raw_words if _is_garbled(word.decode(encoding, "replace")))
    return sum(max(1, sum(byte > 127 for byte in word) // 5) for word in garbled)


def _is_garbled(word: str) -> bool:
    """Such as Ïðèâåò, Wa³êsa, MŸller or Waікsa: no language spells like that."""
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
    return any(
        not sign.isascii()
        and before.isalpha()
        and after.isalpha()
        and (after.islower() and sign.isupper() if sign.isalpha() else sign not in _INSIDE_WORDS)
        for before, sign, after in zip(word, word[1:], word[2:], strict=False)
    )
