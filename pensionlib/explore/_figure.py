"""One setting of an explorer, drawn with Matplotlib."""

import base64
import io
import textwrap
from collections.abc import Sequence

import matplotlib
from matplotlib.figure import Figure

from pensionlib.explore._parts import Panel, View
from pensionlib.show._style import COLOURS, SETTINGS

_FORMATS = {"line": "-", "dashed": "--", "points": "o"}


def draw(panels: Sequence[Panel], view: View, *, with_text: bool = False) -> Figure:
    """The panels side by side; ``with_text`` adds the read-outs, or the problem, underneath."""
    with matplotlib.rc_context(SETTINGS | {"text.parse_math": False}):
        figure = Figure(figsize=(7.6, 3.8))
        axes = figure.subplots(1, len(panels), squeeze=False)[0]
        for curve in view.curves:
            ax, colour = axes[curve.panel], COLOURS[curve.colour]
            if curve.style == "area":
                ax.fill_between(curve.x, curve.y, color=colour, alpha=0.3, label=curve.label)
            elif curve.style == "shape":
                ax.fill(curve.x, curve.y, color=colour, alpha=0.3, lw=0, label=curve.label)
            elif curve.style == "bars":
                ax.bar(curve.x, curve.y, color=colour, label=curve.label)
            else:
                ax.plot(curve.x, curve.y, _FORMATS[curve.style], color=colour, label=curve.label)
        for ax, panel in zip(axes, panels, strict=True):
            ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel, xlim=panel.xlim, ylim=panel.ylim)
            if ax.get_legend_handles_labels()[0]:
                ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, fontsize="small")
        if with_text:
            text = view.problem or "; ".join(f"{k}: {v}" for k, v in view.readouts.items())
            figure.supxlabel(textwrap.fill(text, 100), fontsize="small")
    return figure


def png(figure: Figure) -> str:
    """The figure as a PNG file's contents, in base 64."""
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=130)
    return base64.b64encode(file.getvalue()).decode()
