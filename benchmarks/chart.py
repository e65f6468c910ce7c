"""One SVG chart: a bar for each row's ratio, from 1× on a logarithmic axis, with a tick at its target."""

from __future__ import annotations

import math
from html import escape

from benchmarks.results import MET, NO_TARGET, Results
from benchmarks.tables import COMPARED_SECTIONS, ratio_text

_LEFT, _AXIS, _RIGHT, _TOP, _STEP = 190, 440, 330, 56, 20
_COLOURS = {MET: "#0072b2", NO_TARGET: "#999999"}
_MISSED_COLOUR = "#d55e00"


def _text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.0f}" width="{width:.1f}" height="{height:.0f}" fill="{colour}"/>'


def svg(results: Results) -> str:
    bars = [(row, row.ratio) for row in results.rows if row.section in COMPARED_SECTIONS and row.ratio]
    logs = [math.log10(value) for row, ratio in bars for value in (ratio, row.target or 1)]
    low, high = math.floor(min([0, *logs])), math.ceil(max([1, *logs]))
    width, bottom = _LEFT + _AXIS + _RIGHT, _TOP + _STEP * len(bars)

    def place(ratio: float) -> float:
        return _LEFT + _AXIS * (math.log10(ratio) - low) / (high - low)

    legend = (
        "Times faster than the peer. Blue: target met; orange: missed; grey: no target. Tick: the target."
    )
    shapes = [_box(0, 0, width, bottom + 10, "white"), _text(width / 2, 20, legend, "middle")]
    for power in range(low, high + 1):
        x = place(10.0**power)
        shapes.append(_box(x, _TOP - 4, 1, bottom - _TOP + 4, "#dddddd" if power else "#555555"))
        shapes.append(_text(x, _TOP - 10, f"{10.0**power:,g}×", "middle"))
    for index, (row, ratio) in enumerate(bars):
        y = _TOP + _STEP * index
        start, end = sorted([place(1), place(ratio)])
        shapes.append(_text(_LEFT - 10, y + 13, row.name, "end"))
        shapes.append(_box(start, y + 3, max(end - start, 1), 12, _COLOURS.get(row.verdict, _MISSED_COLOUR)))
        if row.target:
            shapes.append(_box(place(row.target) - 1, y, 2, 18, "black"))
        peer = row.baseline.label if row.baseline else ""
        shapes.append(_text(_LEFT + _AXIS + 10, y + 13, f"{ratio_text(row)} {peer}"))
    frame = f'width="{width}" height="{bottom + 10}" font-family="sans-serif" font-size="12"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>', *shapes, "</svg>\n"])
