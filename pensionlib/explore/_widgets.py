"""An explorer as ipywidgets, recomputing through the kernel."""

from html import escape
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from pensionlib.explore import _figure
from pensionlib.explore._parts import Slider, View

if TYPE_CHECKING:
    from pensionlib.explore._explorer import Explorer


def build(explorer: "Explorer") -> Any:
    """A box of title, controls, read-outs and picture, in that order."""
    inputs = {
        name: (widgets.SelectionSlider if isinstance(control, Slider) else widgets.Dropdown)(
            description=control.label,
            options=list(zip(control.texts, control.values, strict=True)),
            value=control.default,
            style={"description_width": "17em"},
            layout={"width": "100%", "max_width": "46em"},
        )
        for name, control in explorer.controls.items()
    }
    readouts = widgets.HTML().add_class("explorer-readouts")
    picture = widgets.HTML().add_class("explorer-picture")  # widgets.Image has no alt text

    def show(view: View) -> None:
        readouts.value = _text(view)
        picture.value = (
            f'<img alt="{escape(explorer.description or explorer.title)}" '
            'style="width: 100%; max-width: 56em" '
            f'src="data:image/png;base64,{_figure.png(_figure.draw(explorer.panels, view))}">'
        )

    def update(_: object) -> None:
        if explorer.slow:
            readouts.value = "<i>Computing…</i>"
        try:
            show(explorer.view(**{name: widget.value for name, widget in inputs.items()}))
        except Exception as error:
            # Jupyter would only log it, and leave the old picture under the new setting.
            show(View(problem=f"{type(error).__name__}: {error}"))
            raise

    show(explorer.view())
    for widget in inputs.values():
        if isinstance(widget, widgets.SelectionSlider):
            widget.continuous_update = not explorer.slow
        widget.observe(update, names="value")
    title = widgets.HTML(f"<b>{escape(explorer.title)}</b>")
    return widgets.VBox([title, *inputs.values(), readouts, picture])


def _text(view: View) -> str:
    style = "margin-right: 2em; white-space: nowrap"
    parts = [
        f'<span style="{style}">{escape(k)}: <b>{escape(v)}</b></span>'
        for k, v in view.readouts.items()
    ]
    if view.problem:
        parts.append(f'<b role="alert">{escape(view.problem)}</b>')
    return " ".join(parts)
