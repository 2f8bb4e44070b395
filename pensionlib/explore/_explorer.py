"""The explorer itself, which picks the way to show itself."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from matplotlib.figure import Figure

from pensionlib._checks import DomainError, UsageError
from pensionlib.explore import _figure, _page, _widgets
from pensionlib.explore._parts import Choice, Panel, Slider, View
from pensionlib.show._progress import STATIC_FLAG


@dataclass(frozen=True, repr=False)
class Explorer:
    """Controls, and a function from their values to curves and read-outs.

    At the end of a cell it shows as widgets. In a build of the book it shows as HTML that holds
    the function's values at every setting, and as a figure for print.

    Attributes:
        title: A few words above the controls.
        function: Takes each control as a keyword and returns a :class:`View`. A
            :class:`~pensionlib.DomainError` marks an impossible setting; its message is shown.
        controls: By the function's argument names.
        panels: The axes that the curves refer to.
        description: What the picture shows, for readers who cannot see it.
        slow: With a kernel, recompute when a slider is released, and say so meanwhile.

    Examples:
        >>> from pensionlib.explore import Curve
        >>> square = Explorer(
        ...     "Squares",
        ...     lambda x: View([Curve("", x, x * x, "points")], {"Square": f"{x * x:g}"}),
        ...     controls={"x": Slider("Side", [1, 2, 3], default=2)},
        ...     panels=[Panel("Side", "Area", (0, 3), (0, 9))],
        ... )
        >>> square.view(x=3).readouts
        {'Square': '9'}
    """

    title: str
    function: Callable[..., View]
    controls: Mapping[str, Slider | Choice]
    panels: Sequence[Panel]
    description: str = field(default="", kw_only=True)
    slow: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if not (self.controls and self.panels):
            raise DomainError(f"explorer {self.title!r} needs at least one control and one panel")

    def view(self, **setting: float | str) -> View:
        """Evaluate the function. Controls that are not named stay at their defaults."""
        if unknown := setting.keys() - self.controls.keys():
            raise DomainError(f"controls are {', '.join(self.controls)}, got {sorted(unknown)}")
        defaults = {name: control.default for name, control in self.controls.items()}
        try:
            view = self.function(**(defaults | setting))
        except UsageError:
            raise
        except DomainError as error:
            return View(problem=str(error))
        for curve in view.curves:
            if curve.panel not in range(len(self.panels)):
                raise UsageError(
                    f"curve {curve.label!r} is in panel {curve.panel}, which is absent"
                )
        return view

    def figure(self, **setting: float | str) -> Figure:
        """A still picture of one setting, with its read-outs."""
        return _figure.draw(self.panels, self.view(**setting), with_text=True)

    def __repr__(self) -> str:
        view = self.view()
        lines = [f"{label}: {value}" for label, value in view.readouts.items()]
        return "\n".join([f"Explorer: {self.title}", *lines, view.problem]).strip()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if os.environ.get(STATIC_FLAG):
            bundle = {"text/html": _page.html(self), "image/png": _figure.png(self.figure())}
        else:
            bundle = _widgets.build(self)._repr_mimebundle_()
        return bundle | {"text/plain": repr(self)}
