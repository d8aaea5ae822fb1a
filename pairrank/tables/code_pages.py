"""Telling Western European text from that of other scripts, in bytes that are not UTF-8."""

from __future__ import annotations

import re

from pairrank.tables.remedies import AmbiguityError, Remedy

_COMMON_ELSEWHERE = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "big5", "cp949"]
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# Accents that stand side by side in Western words, as in "ção", "Größe" or "Pää".
_ACCENT = "[à-öø-ÿßšžœ]"
_PAIR = (
    rf"{_ACCENT}{{2}}|[ÄÅÆÉÖÞÐØÜÁÍÓÚŠŽ]{_ACCENT}[a-z]|Ç[ÃÕ]|ÄÄ|ÖÖ|ÉÉ|[‘’“”«»\xa0].|.[‘’“”«»\xa0]"
)
_WESTERN_PAIR = re.compile(_PAIR)


def is_western(sample: bytes) -> bool:
    """Western words have an accent here and there; other scripts fill whole words."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        return False
    words = [word for word in _WORD.findall(sample) if not word.isascii()]
    two_byte = any(_decodes(sample, page) for page in ("gb18030", "cp932"))
    return not two_byte or 3 * sum(map(_is_foreign, words)) < len(words)


def not_western(sample: bytes, file: str) -> AmbiguityError:
    """The error, with the likeliest encodings and what each makes of the first word."""
    word = next(word for word in _WORD.findall(sample) if not word.isascii())[:24]
    pages = _likely_pages(sample)
    readings = [f"{page} gives {word.decode(page, 'ignore')!r}" for page in pages]
    return AmbiguityError(
        "the text is neither UTF-8 nor Western European. Name its encoding with --encoding"
        + (f" ({'; '.join(readings)})." if pages else "."),
        file,
        remedies=[Remedy(options={"encoding": page}) for page in pages],
    )


def _is_foreign(word: bytes) -> bool:
    text = word.decode("cp1252", "replace")
    if len(word) > 1 and not re.search("[A-Za-z]", text):
        return True
    if len(word) == 2 and word[0] > 0x7F and word[1:].isupper():
        return text[0] not in "ÅÄÖØÉÜÍÓÚ£€°“‘’–—\xa0"  # one character whose second byte is a letter
    pairs = re.finditer("[^A-Za-z]{2,}", text)
    return any(len(pair[0]) > 3 or not _WESTERN_PAIR.match(text, pair.start()) for pair in pairs)


def _decodes(sample: bytes, page: str) -> bool:
    try:
        sample.decode(page)
    except UnicodeDecodeError as error:
        return len(sample) >= 2**16 and error.start >= len(sample) - 3  # the sample was cut
    return True


def _likely_pages(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_COMMON_ELSEWHERE).best()
    pages = [best.encoding] if best else []
    if _decodes(sample, "gb18030"):
        # The statistics need more text than a few names. Common Chinese characters begin with
        # these bytes, and Korean ones with the lower half of them.
        leads = [pair[0] for pair in re.findall(rb"[\x81-\xfe].", sample, re.DOTALL)]
        common = sum(0xB0 <= lead <= 0xD7 for lead in leads) >= 0.7 * len(leads)
        is_korean = len(leads) > 3 and max(leads) <= 0xC8 and "cp949" in pages
        pages.insert(0 if common and not is_korean else len(pages), "gb18030")
    return list(dict.fromkeys(pages))
