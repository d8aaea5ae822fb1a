"""What a lawsuit is about: the nature of suit in words, and the five case types above it."""

from __future__ import annotations

import functools
import re
import unicodedata

import attrs

from pairrank import Stage

# Ranges, because the file has natures of suit that the codebook does not list.
_TYPES = (
    (range(110, 197), "contract"),
    (range(375, 377), "other"),  # the False Claims Act, numbered among the torts
    (range(310, 386), "torts"),
    (range(440, 449), "civil_rights"),
    (range(710, 792), "labor"),
)
_NATURES = """
    110 insurance; 120 marine contract; 130 Miller Act; 140 negotiable instruments;
    150 overpayments and enforcement of judgments; 151 Medicare overpayments; 152 student loans;
    153 veterans' overpayments; 160 stockholders' suits; 190 contract;
    195 contract product liability; 196 franchise; 210 land condemnation; 220 foreclosure;
    230 rent, lease and ejectment; 240 torts to land; 245 product liability for land;
    290 real property; 310 airplane injury; 315 airplane product liability;
    320 assault, libel and slander; 330 federal employers' liability; 340 marine injury;
    345 marine product liability; 350 motor vehicle injury; 355 motor vehicle product liability;
    360 personal injury; 362 medical malpractice; 365 product liability;
    367 pharmaceutical injury; 368 asbestos; 370 fraud; 371 truth in lending; 375 False Claims Act;
    376 qui tam; 380 property damage; 385 product liability for property; 400 reapportionment;
    410 antitrust; 422 bankruptcy appeal; 423 bankruptcy withdrawal; 430 banking; 440 civil rights;
    441 voting rights; 442 employment discrimination; 443 housing discrimination; 444 welfare;
    445 disability in employment; 446 disability; 448 education; 450 interstate commerce;
    460 deportation; 462 naturalization; 463 habeas corpus of an alien; 465 immigration;
    470 racketeering; 480 consumer credit; 485 telephone consumer protection;
    490 cable and satellite TV; 510 motion to vacate a sentence; 530 habeas corpus;
    535 death penalty; 540 prisoner petitions; 550 prisoners' civil rights; 555 prison conditions;
    560 civil detainee; 610 agricultural forfeiture; 620 food and drug forfeiture;
    625 drug-related seizure; 630 liquor laws; 640 railroads and trucks; 650 airline regulations;
    660 occupational safety; 690 forfeiture and penalty; 710 wages and hours;
    720 labor-management relations; 730 labor-management reporting; 740 Railway Labor Act;
    751 family and medical leave; 790 labor; 791 ERISA; 810 selective service; 820 copyright;
    830 patent; 835 drug patent; 840 trademark; 850 securities; 860 social security; 861 Medicare;
    862 black lung; 863 social security; 864 social security; 865 social security; 870 tax;
    871 tax summons; 875 customer challenge; 880 trade secrets; 890 other statutes;
    891 agricultural acts; 892 economic stabilization; 893 environment; 894 energy allocation;
    895 freedom of information; 896 arbitration; 899 administrative review; 900 appeal of a fee;
    910 domestic relations; 920 insanity; 930 probate; 940 substitute trustee;
    950 constitutionality of state statutes; 990 other; 992 local appeal; 999 other
"""
_NAMES = {int(row.split()[0]): " ".join(row.split()[1:]) for row in _NATURES.split(";")}
_CODES = {name.lower(): code for code, name in reversed(_NAMES.items())}
# How PACER and people word a nature of suit when they leave out its code. The first match counts.
_WORDINGS = (
    (r"prison.*condition", 555),
    (r"prison.*civil rights", 550),
    (r"prison|habeas", 540),
    (r"(?:disabilit|\bada\b).*employ", 445),
    (r"disabilities|\bada\b", 446),
    (r"civil rights.*(?:jobs|employ)|employment discrim|title vii|harassment", 442),
    (r"fair (?:labor )?standards|flsa|\bwages?\b|overtime", 710),
    (r"e\.?r\.?i\.?s\.?a|employee retirement", 791),
    (r"fmla|medical leave", 751),
    (r"^contract\W+other|other contract|breach of contract", 190),
    (r"civil rights\W+other|other civil rights", 440),
    (r"med(?:ical)?\W*mal", 362),
    (r"^(?:p\.?i\.?|personal injury)\W+other|other personal injury", 360),
    (r"products? liab", 365),
)
_TYPE_WORDS = (
    (r"civil rights|discriminat|1983", "civil_rights"),
    (r"labou?r|employ|wrongful (?:termination|discharge)|workers\W* comp", "labor"),
    (r"contract|insurance|coverage|commercial|warranty", "contract"),
    (r"\btorts?\b|injury|neglig|liability|malpractice|vehicle|\bauto|death|defam|\bslip", "torts"),
)


@attrs.frozen
class Subject:
    """The finest description of a case, in words, and the case type that it falls under."""

    name: str
    type: str

    @property
    def is_known(self) -> bool:
        """False if it is of the type ``other`` only because its words were not understood."""
        return self.type != "other" or self.name.lower() in _CODES


@functools.cache
def nature_of_suit(code: int) -> Subject:
    """The subject that the FJC's code stands for."""
    type_ = next((name for codes, name in _TYPES if code in codes), "other")
    return Subject(_NAMES.get(code, in_words(type_)), type_)


@functools.lru_cache(maxsize=4096)
def read_subject(text: str) -> Subject | None:
    """The subject of a text such as "442 Civil Rights: Jobs", "442" or "Employment"."""
    words = in_words(unicodedata.normalize("NFKC", text)).rstrip(" .")
    if code := re.search(r"^([1-9]\d\d)\b|\(([1-9]\d\d)\)", words):
        return nature_of_suit(int(code[1] or code[2]))
    known = _CODES.get(words) or next((n for form, n in _WORDINGS if re.search(form, words)), None)
    if known:
        return nature_of_suit(known)
    type_ = next((name for form, name in _TYPE_WORDS if re.search(form, words)), "other")
    return Subject(words, type_) if re.search(r"[^\W\d]", words) else None


def case_type(subject: Subject | None, stage: Stage | None = None) -> str:
    """The type that a case is ranked under. The ``stage`` counts those that fall to ``other``."""
    if stage is not None and not (subject and subject.is_known):
        stage.note("of an empty or unknown type, taken as 'other'")
    return subject.type if subject else "other"


def in_words(label: str) -> str:
    """A label such as ``civil_rights`` as it is read."""
    return " ".join(label.lower().replace("_", " ").split())
