"""The figures that Mojon, Mahari and Lera (2024, arXiv:2408.16863) report, to set beside ours."""

from __future__ import annotations

import pandas as pd

MAIN_Q = 30
Q_GRID = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55)
CALIBRATED_FROM_Q = 20
CASES_WITH_FIRMS = 67_619
DEFENDANT_WIN_RATE = 0.83

#: Table 1.
CASE_TYPES = pd.DataFrame(
    [
        (0.229, 0.860, 0.161, 2.03, 0.86),
        (0.186, 0.704, 0.144, 1.66, 0.96),
        (0.132, 0.850, 0.124, 0.32, 1.00),
        (0.088, 0.737, 0.062, 1.99, 0.96),
        (0.364, 0.752, 0.280, 1.90, 1.00),
    ],
    index=["civil_rights", "contract", "torts", "labor", "other"],
    columns=["share", "win_rate", "specialists", "advantage", "valence"],
)

#: Supplementary Table 1, by Q. The row at 0 is the untrimmed network, whose Q is 3.1.
COUNTS = pd.DataFrame(
    [
        (54_095, 6_445, 167_439, 22_858, 54_541, 4_198),
        (39_138, 5_525, 143_813, 20_635, 28_084, 3_271),
        (23_798, 4_224, 109_951, 17_418, 10_075, 2_082),
        (17_637, 3_566, 94_379, 15_433, 5_953, 1_594),
        (14_042, 3_114, 84_325, 13_831, 4_215, 1_308),
        (11_124, 2_733, 74_333, 12_347, 2_973, 1_062),
        (8_687, 2_292, 63_115, 10_270, 2_064, 805),
        (7_139, 2_001, 55_090, 8_844, 1_574, 657),
        (5_368, 1_669, 44_620, 7_246, 1_110, 512),
        (4_244, 1_416, 33_567, 5_420, 744, 381),
        (3_467, 1_209, 25_902, 4_346, 518, 279),
        (2_168, 790, 11_289, 2_327, 205, 143),
    ],
    index=[0, *Q_GRID],
    columns=[
        f"{part}_{what}" for what in ("cases", "pairs", "firms") for part in ("train", "test")
    ],
)

#: Supplementary Table 2: the mean and standard deviation over 80 synthetic sets.
SYNTHETIC = {
    "kendall": (0.85, 0.09),
    "advantage civil_rights": (1.77, 0.21),
    "advantage contract": (1.46, 0.17),
    "advantage torts": (0.29, 0.04),
    "advantage labor": (1.76, 0.20),
    "advantage other": (1.57, 1.36),
    "valence civil_rights": (0.88, 0.04),
    "valence contract": (0.97, 0.05),
    "valence torts": (0.99, 0.06),
    "valence labor": (0.97, 0.05),
    "valence other": (0.98, 0.10),
}

#: Figure 2, as the text describes it.
PRESTIGE = (
    "The paper finds correlations near zero, and a balanced accuracy of nearly 0.60 for AHPI, "
    "under 0.53 for Embroker and under 0.50 for Vault and ALM."
)
