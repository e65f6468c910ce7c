"""The results as Markdown."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from benchmarks.model import FRACALG, Section
from benchmarks.results import MET, MISSED, NO_TARGET, TIMED_OUT, Measurement, Results, RowResult

COMPARED_SECTIONS = (Section.ARITHMETIC, Section.DETERMINANTS, Section.LINEAR, Section.PROOFS, Section.START)
START_MARK, END_MARK = "<!-- results: start -->", "<!-- results: end -->"


def _digits(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def _duration(seconds: float) -> str:
    return f"{_digits(seconds)} s" if seconds >= 1 else f"{_digits(seconds * 1000)} ms"


def _times(ratio: float | None) -> str:
    return "" if ratio is None else f"{_digits(ratio)}×"


def _megabytes(size: int) -> str:
    return f"{_digits(size / 1e6)} MB" if size else ""


def time_text(found: Measurement) -> str:
    if found.state == TIMED_OUT:
        return f"over {found.limit:g} s"
    if not found.is_done:
        return found.state
    return _duration(found.median) + ("" if found.spread is None else f" ±{found.spread / 2:.0%}")


def ratio_text(row: RowResult) -> str:
    is_bound = row.ratio is not None and row.baseline is not None and not row.baseline.is_done
    return "over " * is_bound + _times(row.ratio)


def _verdict(row: RowResult) -> str:
    return {MET: MET, NO_TARGET: ""}.get(row.verdict, f"**{row.verdict}**")


def _table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    cells = [header, ["---"] * len(header), *lines]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in cells)


def _comparison(rows: Sequence[RowResult]) -> str:
    return _table(
        ["row", "workload", FRACALG, "memory", "peer", "its time", "ratio", "target", "result"],
        (
            [
                row.name,
                row.title,
                time_text(row.subject),
                _megabytes(row.subject.peak_bytes),
                row.baseline.label if row.baseline else "",
                time_text(row.baseline) if row.baseline else "",
                ratio_text(row),
                _times(row.target),
                _verdict(row),
            ]
            for row in rows
        ),
    )


def _cancelling(rows: Sequence[RowResult]) -> str:
    methods = [found.label.removeprefix(f"{FRACALG} ") for found in rows[0].measurements]
    return _table(
        ["row", "workload", *methods, "memory", "result"],
        (
            [
                row.name,
                row.title,
                *map(time_text, row.measurements),
                _megabytes(max(found.peak_bytes for found in row.measurements)),
                _verdict(row) or "answers agree",
            ]
            for row in rows
        ),
    )


def _growth(rows: Sequence[RowResult]) -> str:
    def against(measured: float | None, bound: float | None) -> str:
        return _times(measured) + (f" (at most {_times(bound)})" if bound else "")

    return _table(
        ["row", "workload", "n", "time at n", "at 10 n", "time grows", "memory grows", "memory", "result"],
        (
            [
                row.name,
                row.title,
                f"{row.baseline.size:,}" if row.baseline else "",
                time_text(row.baseline) if row.baseline else "",
                time_text(row.subject),
                against(row.ratio and 1 / row.ratio, row.target and 1 / row.target),
                against(row.memory_ratio, row.memory_target),
                _megabytes(row.subject.peak_bytes),
                _verdict(row),
            ]
            for row in rows
        ),
    )


def _entry(found: Measurement, subject: Measurement) -> str:
    text = f"{found.label} {time_text(found)}"
    wins = found.peer != FRACALG and found.is_done and found.median < subject.median
    return f"**{text}**" if wins else text


def _others(rows: Sequence[RowResult]) -> str:
    def listed(row: RowResult) -> str:
        others = [
            found for found in row.measurements if found is not row.subject and found is not row.baseline
        ]
        others.sort(key=lambda found: (not found.is_done, found.median))
        return "; ".join(_entry(found, row.subject) for found in others)

    return _table(
        ["row", "fastest first; in bold, those that beat fracalg"],
        ([row.name, listed(row)] for row in rows if listed(row)),
    )


def summary(results: Results) -> str:
    counts = Counter(row.verdict for row in results.rows)
    text = f"{counts[MET]} of {counts.total() - counts[NO_TARGET]} targets are met."
    missed = [row.name for row in results.rows if row.verdict == MISSED]
    return text + (f" Missed: {', '.join(missed)}." if missed else "")


def markdown(results: Results, chart_file: str) -> str:
    present = [f"{peer} {version}" for peer, version in results.versions.items() if version]
    absent = [peer for peer, version in results.versions.items() if not version]
    parts = [
        f"Hardware: {results.hardware}. Clock: {results.clock}.",
        f"Versions: {', '.join(present)}." + (f" Absent: {', '.join(absent)}." if absent else ""),
        "Smoke pass: the inputs are tiny, and the times mean nothing." if results.smoke else summary(results),
        f"![The ratio of each row, and its target]({chart_file})",
    ]
    for section in Section:
        if rows := [row for row in results.rows if row.section == section]:
            table = {Section.CANCELLING: _cancelling, Section.GROWTH: _growth}.get(section, _comparison)
            parts += [f"### {section}", table(rows)]
    if compared := [row for row in results.rows if row.section in COMPARED_SECTIONS]:
        parts += ["### The other entrants", _others(compared)]
    return "\n\n".join(parts) + "\n"


def with_results(page: str, tables: str) -> str:
    """The page, with the tables between its two marks."""
    before, _, rest = page.partition(START_MARK)
    _, end, after = rest.partition(END_MARK)
    if not end:
        raise ValueError(f"the page needs the lines {START_MARK} and {END_MARK}")
    return f"{before}{START_MARK}\n\n{tables}\n{END_MARK}{after}"
