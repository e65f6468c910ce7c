"""Verdicts, tables and the chart, from made-up measurements."""

from xml.etree import ElementTree

import pytest

from benchmarks import chart, tables
from benchmarks.model import ROOT, Role, Section
from benchmarks.results import ABSENT, FAILED, TIMED_OUT, Measurement, Results, RowResult


def measured(label, seconds, role=Role.BASELINE, **facts):
    usual = {"size": 9, "limit": 5, "peak_bytes": 10**7, "answers": ["42"] if seconds else []}
    return Measurement(label.split()[0], label, role, seconds=seconds, **usual | facts)


def ours(seconds, **facts):
    return measured("fracalg", seconds, Role.SUBJECT, **facts)


def row(*measurements, target=2, memory_target=None, section=Section.ARITHMETIC):
    return RowResult("a<b", section, "a | b", target, memory_target, list(measurements))


def results(*rows):
    return Results("a machine", "wall", False, {"fracalg": "1.0 pure", "Sage": None}, list(rows))


def test_the_ratio_is_of_medians_and_to_the_fastest_baseline():
    found = row(
        ours([1, 0.5, 9]),
        measured("SymPy", [4.5]),
        measured("PARI", [3, 2, 4]),
        measured("Sage", [], state=ABSENT, limit=0.1),
        measured("Singular", [0.1], Role.CONTEXT),
    )
    assert (found.baseline.label, found.ratio, found.verdict, found.faults) == ("PARI", 3, "met", [])
    assert found.baseline.spread == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("measurements", "verdict", "is_faulty"),
    [
        ([ours([1]), measured("Sage", [1.9])], "missed", False),
        ([ours([1], peak_bytes=6 * 10**8), measured("Sage", [3])], "missed", False),
        ([ours([1]), measured("Sage", [], state=ABSENT)], "no peer", False),
        ([ours([1]), measured("Sage", [], state=FAILED), measured("PARI", [3])], "failed", True),
        ([ours([], state=TIMED_OUT), measured("Sage", [3])], "failed", True),
        ([ours([1]), measured("Sage", [3], answers=["41"])], "answers differ", True),
        ([ours([1], answers=["42", "41"])], "answers differ", True),
        ([ours([1], expected="41"), measured("Sage", [3], expected="41")], "answers differ", True),
        ([ours([1]), measured("Sage", [3], answers=["41"], size=5)], "met", False),
    ],
)
def test_verdicts(measurements, verdict, is_faulty):
    found = row(*measurements)
    assert (found.verdict, bool(found.faults)) == (verdict, is_faulty)


def test_a_peer_over_its_limit_gives_only_a_bound():
    assert tables.ratio_text(row(ours([0.5]), measured("Coq", [], state=TIMED_OUT))) == "over 10×"


@pytest.mark.parametrize(("allocated", "verdict"), [(1400, "met"), (1600, "missed")])
def test_growth_of_allocations_counts_though_the_process_does_not_grow(allocated, verdict):
    large, small = ours([10], allocated_bytes=allocated), measured("fracalg small", [1], allocated_bytes=100)
    assert row(large, small, target=1 / 15, memory_target=15, section=Section.GROWTH).verdict == verdict


def test_a_lost_row_stands_in_the_table_and_the_chart():
    run = results(row(ours([0.9, 1, 1.1]), measured("PARI det", [0.25]), measured("Sage", [], state=ABSENT)))
    text = tables.markdown(run, "chart.svg")
    assert "| a<b | a \\| b | 1 s ±10% | 10 MB | PARI det | 250 ms | 0.25× | 2× | **missed** |" in text
    assert "0 of 1 targets are met" in text
    assert "| a<b | Sage absent |" in text
    assert {"a<b", "0.25× PARI det"} <= set(ElementTree.fromstring(chart.svg(run)).itertext())


def test_an_entrant_that_is_no_baseline_is_still_shown_to_win():
    run = results(row(ours([1]), measured("Coq", [9]), measured("Sage", [0.5], Role.CONTEXT)))
    assert "| a<b | **Sage 500 ms** |" in tables.markdown(run, "chart.svg")


def test_results_come_back_from_json():
    run = results(row(ours([1, 2]), measured("Sage", [], state=TIMED_OUT)))
    assert Results.from_text(run.to_text()) == run


def test_only_the_marked_part_of_a_page_is_rewritten():
    page = f"before\n{tables.START_MARK}\nold\n{tables.END_MARK}\nafter\n"
    assert tables.with_results(page, "new\n") == page.replace("old", "\nnew\n")
    with pytest.raises(ValueError, match="needs the lines"):
        tables.with_results("no marks", "new")


def test_the_manual_shows_the_stored_results():
    stored = ROOT / "benchmarks" / "results.json"
    if not stored.exists():
        pytest.skip("no run is published")
    page = (ROOT / "docs" / "benchmarks.md").read_text("utf-8")
    run = Results.from_text(stored.read_text("utf-8"))
    assert tables.with_results(page, tables.markdown(run, "benchmarks.svg")) == page
