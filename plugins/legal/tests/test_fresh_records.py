"""Titles, places and ids that could be taken for something else."""

import pytest

import pairrank
from pairrank_legal.firms.display import shown_name
from pairrank_legal.records.judges import judge_name
from pairrank_legal.sources.dockets.contacts import read_contact


@pytest.mark.parametrize(
    "line",
    [
        "Court of Federal Claims Judge Ida Brack",
        "Her Honour Judge Ida Brack",
        "The Right Honourable Ida Brack",
        "Hearing Officer Ida Brack",
        "Senior Circuit Judge Ida Brack sitting by designation",
    ],
)
def test_a_title_is_no_part_of_a_name(line):
    assert judge_name(line) == "Ida Brack"


@pytest.mark.parametrize(
    ("line", "is_a_place"),
    [
        ("Alder Unit", True),
        ("Alder Island", True),
        ("Fort Alder", True),
        ("Medicaid Fraud Control Unit", False),
        ("Legal Aid of Alder Island", False),
    ],
)
def test_a_named_place_is_no_firm(line, is_a_place):
    contact = read_contact(f"{line}\n12 Main St\nDallas, TX 75201", "Al Finch")
    assert contact.firm == ("" if is_a_place else line)


def test_a_name_that_is_cut_short_is_not_shown():
    usual = {"SCP Morcel et": 9, "SCP Morcel et Vautrin": 2}
    assert shown_name(usual, usual, (), {}, usual) == "SCP Morcel et Vautrin"


def test_ids_that_start_again_above_one_are_new_matters(tmp_path):
    paths = []
    for month in (1, 2):
        rows = [
            f"M-{101 + k},2023-0{month}-1{k},Quill & Wick,Oaken & Reed,"
            + ("plaintiff" if k % (month + 1) else "defendant")
            for k in range(8)
        ]
        paths.append(tmp_path / f"{month}.csv")
        header = "Matter ID,Date Closed,Plaintiff Counsel,Defense Counsel,Result"
        paths[-1].write_text("\n".join([header, *rows]))
    assert pairrank.prepare(paths, plugin="legal").games.n_contests == 16


@pytest.mark.parametrize(("wholes", "firms"), [(["Vautrin"], 1), (["Vautrin", "Brisard"], 3)])
def test_a_cell_that_was_cut_short_is_the_only_firm_that_it_begins(tmp_path, wholes, firms):
    names = ["SCP MORCEL ET", *(f"SCP MORCEL ET {name.upper()}" for name in wholes)]
    rows = [f"{name},Oaken & Reed,plaintiff" for name in names]
    path = tmp_path / "matters.csv"
    path.write_text("\n".join(["Plaintiff Counsel,Defense Counsel,Result", *rows]))
    assert len(pairrank.prepare([path], plugin="legal").games.entities) == firms + 1
