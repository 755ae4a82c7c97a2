"""A lab in a running kernel: ipywidgets controls around one image."""

import html
from typing import TYPE_CHECKING, Any

import ipywidgets as widgets

from cimlib.lab._controls import Choice, Control
from cimlib.lab._frame import Frame, for_widget

if TYPE_CHECKING:
    from cimlib.lab._lab import Lab

STYLE = """<style>
.cim-lab { position: relative; max-width: 54rem; padding: 0.6rem 0.9rem; border-radius: 0.6rem;
  border: 1px solid var(--jp-border-color2, #ddd); }
.cim-lab img { width: auto; max-width: 100%; max-height: 22rem; margin: 0 auto;
  object-fit: contain; }
[data-jp-theme-light="false"] .cim-lab img { filter: invert(0.93) hue-rotate(180deg); }
.cim-lab .cim-readout { height: 3em; overflow-y: auto; line-height: 1.4; text-align: center;
  font-size: 1.1em; font-variant-numeric: tabular-nums; }
.cim-lab .cim-problem { color: var(--jp-error-color1, #b3261e); }
.cim-lab .cim-faded { opacity: 0.3; }
.cim-lab .cim-unseen { position: absolute; width: 1px; height: 1px; clip-path: inset(50%); }
.cim-lab .widget-label { flex: none; width: min(13em, 35%); text-align: left; }
.cim-lab .widget-toggle-buttons { display: flex; flex-wrap: nowrap; height: auto; }
.cim-lab .widget-readout { flex: none; width: 7em; max-width: none; }
.cim-lab .widget-toggle-button { width: auto; }
</style>"""


class LiveView:
    """Redraws the one image whenever a control moves.

    The drawing is done inside the handler, on purpose. The browser sends no further move of
    a control until the kernel is idle again, and then only the latest, so moves never queue.
    """

    def __init__(self, lab: "Lab", first: Frame) -> None:
        self.lab = lab
        self.image = widgets.Image(format="jpeg")
        self.readout = widgets.HTML()
        self.inputs = {
            name: _widget(control) for name, control in lab._controls.items()
        }
        # An image widget has no alt text, so a screen reader is given this instead.
        unseen = widgets.HTML(STYLE + html.escape(lab.description)).add_class(
            "cim-unseen"
        )
        self.box = widgets.VBox(
            [unseen, self.image, self.readout, *self.inputs.values()]
        )
        self.box.add_class("cim-lab")
        self._show(first)
        for widget in self.inputs.values():
            widget.observe(self._redraw, "index")

    def reference(self) -> dict[str, Any]:
        """What a notebook's output holds in order to show this view."""
        return {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}

    def _redraw(self, _: object) -> None:
        controls = self.lab._controls
        settings = {
            name: controls[name].values[w.index] for name, w in self.inputs.items()
        }
        try:
            self._show(self.lab.frame(**settings))
        except Exception as error:  # whatever went wrong, the next move should work
            cause = " ".join(str(error).split())
            self.image.add_class("cim-faded")
            self._say(
                "", f"This setting cannot be drawn ({type(error).__name__}: {cause})."
            )

    def _show(self, frame: Frame) -> None:
        self.image.value = for_widget(frame.image)
        self.image.remove_class("cim-faded")
        self._say(
            frame.readout, " ".join(f"Warning: {text}" for text in frame.warnings)
        )

    def _say(self, readout: str, problem: str) -> None:
        self.readout.value = (
            f'<div class="cim-readout" role="status">{html.escape(readout)} '
            f'<span class="cim-problem">{html.escape(problem)}</span></div>'
        )


def _widget(control: Control) -> Any:
    kind = (
        widgets.ToggleButtons
        if isinstance(control, Choice)
        else widgets.SelectionSlider
    )
    return kind(
        options=[(control._text(value), i) for i, value in enumerate(control.values)],
        value=control.values.index(control.start),
        description=control.label,
        layout={"width": "auto"},
    )
