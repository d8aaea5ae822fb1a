"""The type of a case, from the statutes and causes of action that its opinion names.

The types follow the IDB's nature-of-suit codes, as the paper's do: so employment discrimination is
civil rights, ERISA is labor, insurance is contract, and prisoners' suits are "other".
"""

from __future__ import annotations

import math
import re

# For each subject: its type, the terms that all but settle it, and the terms that suggest it.
_SUBJECTS = (
    (
        "civil_rights",
        r"title vii|title ix|title vi\b|civil rights|(?:§|section) ?198[1235]|adea\b|ada\b"
        r"|age discrimination|with disabilities|rehabilitation act|fair housing|voting rights"
        r"|hostile work|sexual harassment|excessive force|false arrest|qualified immunity"
        r"|(?:first|fourth) amendment|(?:race|sex|gender|religious|employment) discrimination",
        r"discriminat|retaliat|equal protection|fourteenth amendment|eeoc|national origin"
        r"|constitutional rights|free speech|racial|police officer|probable cause",
    ),
    (
        "labor",
        r"fair labor|flsa|erisa|employee retirement|labor.management|national labor|railway labor"
        r"|fmla|medical leave act|lmr[d]?a\b|fair representation|taft.hartley|equal pay act",
        r"collective.bargaining|overtime|minimum wage|pension|secretary of labor|unfair labor",
    ),
    (
        "contract",
        r"breach(?:ed)? of (?:\w+ )?contract|contract (?:action|dispute)|insurance polic"
        r"|miller act|promissory note|duty to defend|charter party|specific performance"
        r"|breached (?:the|its|a|an) (?:\w+ )?(?:contract|agreement)",
        r"contract|insured\b|coverage|guarant[yo]|unjust enrichment|agreement|lease\b|policy of",
    ),
    (
        "torts",
        r"negligen|personal injur|wrongful death|products? liability|malpractice|tort claims"
        r"|strict liability|jones act|employers. liability|defamat|libel and|slander|exoneration"
        r"|unseaworth|failure to warn|allision|collision|tortious",
        r"injuries|accident|tort|defect|fraud|misrepresent|invasion of privacy|conversion|fire\b",
    ),
    ("other", r"copyright|patent|trademark|lanham|dmca|trade dress", r"infring|trade secret"),
    (
        "other",
        r"antitrust|sherman act|clayton act|securities (?:exchange )?(?:act|fraud)|10b-5|rico\b"
        r"|racketeer|commodity (?:exchange|futures)|false claims act|qui tam|fair debt|fdcpa"
        r"|fair credit|telephone consumer|communications act|computer fraud|cfaa|wiretap"
        r"|privacy (?:protection )?act",
        r"securities|monopol",
    ),
    (
        "other",
        r"administrative procedures? act|apa\b|freedom of information|foia|social security act"
        r"|405\(g\)|commissioner of social|clean (?:water|air)|cercla|nepa\b|endangered species"
        r"|medicare|immigration|deportation|naturalization|interstate commerce commission",
        r"arbitrary and capricious|rulemaking|judicial review|environmental|agency|regulations?\b"
        r"|preempt|commerce clause|secretary\b",
    ),
    (
        "other",
        r"internal revenue|(?:income|estate|excise) tax|taxpayer|bankruptcy court"
        r"|chapter (?:7|11|13)|forfeiture|condemnation|eminent domain|foreclos(?:ure|e a)"
        r"|quiet title|easement",
        r"tax(?:es)?\b|refund|debtor|bankrupt",
    ),
    (
        "other",
        r"habeas|(?:§|section) ?225[45]|inmate|prisoner|incarcerated",
        r"prison\b|correctional|warden|parole",
    ),
)
_TERMS = [
    (number, re.compile(rf"(?<!\w)(?:{terms})"), weight)
    for number, (_, settling, suggestive) in enumerate(_SUBJECTS)
    for terms, weight in ((settling, 1.0), (suggestive, 0.25))
]
_OPENING = 8_000
_HALF_LIFE = 1_500
# A federal statute usually names the case; claims at common law often ride along with it.
_COMMON_LAW = {"contract": 0.7, "torts": 0.8}
_LEAST_EVIDENCE = 0.4


def case_type(caption: str, body: str) -> str:
    """The type whose terms come earliest and most often; "other" where none stands out."""
    text = f"{caption[:300]}\n{body[:_OPENING]}".lower()
    evidence = [0.0] * len(_SUBJECTS)
    for subject, terms, weight in _TERMS:
        nearness = sum(_HALF_LIFE / (_HALF_LIFE + term.start()) for term in terms.finditer(text))
        evidence[subject] += weight * 2 * math.log1p(nearness)
    scores = [
        (evidence[subject] * _COMMON_LAW.get(kind, 1.0), kind)
        for subject, (kind, _, _) in enumerate(_SUBJECTS)
    ]
    score, kind = max(scores)
    return kind if score >= _LEAST_EVIDENCE else "other"
