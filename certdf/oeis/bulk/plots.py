"""The plot of a(n)/claim as inline SVG. It needs matplotlib, which is optional."""

import io
import re
from collections.abc import Iterable
from importlib.util import find_spec

_LARGEST = 1e100  # near the range of floats, matplotlib's scaling overflows
_SPREAD_FOR_LOGARITHMS = 1000
_STYLE = {"svg.fonttype": "none", "font.size": 9, "axes.spines.top": False, "axes.spines.right": False}


def can_plot() -> bool:
    return find_spec("matplotlib") is not None


def ratio_plot(ratios: Iterable[tuple[float, float]], serial: int) -> str | None:
    """None if no ratio can be drawn. `serial` keeps the identifiers of two plots in one page apart."""
    points = [(n, ratio) for n, ratio in ratios if abs(ratio) < _LARGEST]
    if not points:
        return None
    from matplotlib import style
    from matplotlib.figure import Figure

    indices, values = zip(*points, strict=True)
    with style.context(["default", {**_STYLE, "svg.hashsalt": str(serial)}]):
        figure = Figure(figsize=(5.4, 2.2))
        axes = figure.add_axes((0.15, 0.2, 0.82, 0.72))
        axes.axhline(1, color="#777777", linewidth=0.8, linestyle="--")
        axes.plot(indices, values, ".", color="#1f5fa8", markersize=4)
        axes.set(xlabel="n", ylabel="a(n) / claim")
        if min(values) > 1 / _LARGEST and max(1, *values) > _SPREAD_FOR_LOGARITHMS * min(1, *values):
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter("{x:g}")
        else:
            axes.ticklabel_format(axis="y", useOffset=False)
        drawing = io.StringIO()
        figure.savefig(drawing, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = drawing.getvalue()
    # HTML needs no prologue or namespaces. The names of groups, and the style sheet, would apply to the whole page.
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"|(?<=<g) id="[^"]*"|<style.*?</style>', "", svg[svg.index("<svg") :])
    return re.sub(r"\s+", " ", svg).replace("<svg", '<svg role="img" aria-label="a(n) divided by the claim"', 1)
