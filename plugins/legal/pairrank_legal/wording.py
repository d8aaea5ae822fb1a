"""How the legal domain speaks of trials, of appeals, and of both together."""

from __future__ import annotations

import attrs

from pairrank import SideWords, Words
from pairrank_legal.records.courts import APPEAL, LEVEL, TRIAL

OF_TRIALS = Words(
    entity="firm",
    entities="firms",
    contest="case",
    contests="cases",
    side_a="defendant",
    side_b="plaintiff",
    type="case type",
    members="lawyers",
    series="lawsuits",
)
OF_APPEALS = attrs.evolve(
    OF_TRIALS, contest="appeal", contests="appeals", side_a="appellee", side_b="appellant"
)
OF_BOTH = attrs.evolve(
    OF_TRIALS,
    side_a="defendant or appellee",
    side_b="plaintiff or appellant",
    other_sides=(
        SideWords(LEVEL, TRIAL, OF_TRIALS.side_a, OF_TRIALS.side_b),
        SideWords(LEVEL, APPEAL, OF_APPEALS.side_a, OF_APPEALS.side_b),
    ),
)

_SETTLED = (
    "Only cases with a winner make a score. Most lawsuits settle, and a good settlement adds "
    "nothing to it. Published opinions, and the dockets that somebody bought, are no "
    "random sample of the rest."
)
_CHOSEN = (
    "Firms choose their cases. A score mixes skill with the strength of the cases taken, and "
    "does not say what would happen if a client changed firms."
)
_PREDICTED = (
    "Where the court's own record is not linked, the winner and the case type are predicted "
    "from the opinion's text. Some are wrong, and the intervals do not allow for that."
)
_NAMES = (
    "Firms are recognised from scanned or typed lists of counsel. One firm can be split in "
    "two, or two joined: check aliases.csv. A docket may name a lawyer's later firm."
)
_ALL_OR_NOTHING = "A win is all or nothing: damages, costs and later appeals are not counted."
_WON_ON_APPEAL = (
    "An appeal is won by having the judgment upheld or overturned, whatever follows a remand. "
    "A mixed result counts half for each side. Published opinions are no random sample of appeals."
)
_READ = (
    "Where an appeal comes from an opinion, its result, sides and case type are read from the "
    "text. Some are wrong, and the intervals do not allow for that."
)
_SHARED = "A firm's listed score is the part that its trials and its appeals have in common."
_WHOLE_RECORD = (
    "Unless scores move in time, old appeals count as much as new ones. A score over many years "
    "is not a firm's present form."
)
ON_TRIALS = (_SETTLED, _CHOSEN, _ALL_OR_NOTHING, _PREDICTED, _NAMES)
ON_APPEALS = (_WON_ON_APPEAL, _CHOSEN, _WHOLE_RECORD, _READ, _NAMES)
ON_BOTH = (_SHARED, _SETTLED, _CHOSEN, _WON_ON_APPEAL, _WHOLE_RECORD, _PREDICTED, _NAMES)
