"""A lab in the built book: its frames as files, and the HTML that lab.js brings to life."""

import base64
import json
import shutil
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import Any

from cimlib.lab._book.cache import digest
from cimlib.lab._protocol import GRID_MIME, ControlData, Grid


def write_frames(cell_outputs: Iterable[list[dict[str, Any]]], folder: Path) -> None:
    """Replace the contents of `folder` with the frames of every lab of one lesson."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for outputs in cell_outputs:
        for output in outputs:
            for image in output.get("data", {}).get(GRID_MIME, {}).get("images", []):
                (folder / _file_name(image)).write_bytes(base64.b64decode(image))


def replace_grids(code_cells: list[dict[str, Any]], folder: str) -> None:
    """Put HTML in place of each grid of frames. `folder` is their address from the page."""
    taken: list[str] = []
    for cell in code_cells:
        for output in cell["outputs"]:
            if grid := output.get("data", {}).get(GRID_MIME):
                name = grid["name"].replace("_", "-")
                anchor = f"lab-{name}" + "-again" * taken.count(name)
                taken.append(name)
                output["data"] = {"text/html": to_html(grid, anchor, folder)}


def to_html(grid: Grid, anchor: str, folder: str) -> str:
    """The starting frame for print and for no JavaScript, and the controls if there are any."""
    start = 0
    for control in grid["controls"]:
        start = start * len(control["stops"]) + control["start"]
    files = [f"{folder}/{_file_name(image)}" for image in grid["images"]]
    picture, readout = _picture(grid, files[start]), escape(grid["readouts"][start])
    if not grid["controls"]:
        caption = f'<p class="cim-readout">{readout}</p>' if readout else ""
        return f'<div class="cim-figure">{picture}{caption}</div>'

    settings = "; ".join(
        f"{c['label']}: {c['stops'][c['start']]}" for c in grid["controls"]
    )
    # The longest read-outs, unseen, hold the space that any of them will need.
    longest = sorted(set(grid["readouts"]), key=lambda text: (len(text), text))[-3:]
    spacers = "".join(
        f'<span aria-hidden="true">{escape(text)}</span>' for text in longest
    )
    controls = "".join(_control(c, f"{anchor}-{c['name']}") for c in grid["controls"])
    data = escape(
        json.dumps({"files": files, "readouts": grid["readouts"]}, ensure_ascii=False)
    )
    return (
        f'<div class="cim-lab tex2jax_ignore mathjax_ignore" id="{escape(anchor)}" '
        f'data-frames="{data}">'
        f'<div class="cim-still">{picture}<p class="cim-readout">{readout}</p>'
        f'<p class="cim-settings">{escape(settings)}</p></div>'
        f'<div class="cim-moving">{picture}'
        f'<p class="cim-readout"><span role="status">{readout}</span>{spacers}</p>'
        f'<form class="cim-controls" autocomplete="off">{controls}</form></div></div>'
    )


def _picture(grid: Grid, file: str) -> str:
    """The frame once for each panel: a wide page shows the first whole, a phone one slice each."""
    panels, width, height = grid["panels"], grid["width"], grid["height"]
    images = "".join(
        f'<img src="{escape(file)}" alt="{"" if i else escape(grid["description"])}" '
        f'width="{width}" height="{height}" draggable="false" '
        f'style="object-position: {100 * i / max(panels - 1, 1):g}% 0">'
        for i in range(panels)
    )
    return (
        f'<div class="cim-picture" data-panels="{panels}" '
        f'style="--slice: {width / panels / height:.5f}">{images}</div>'
    )


def _control(control: ControlData, anchor: str) -> str:
    stops, start, anchor = control["stops"], control["start"], escape(anchor)
    label = escape(control["label"])
    if control["buttons"]:
        buttons = "".join(
            f'<label><input type="radio" name="{anchor}" value="{i}"{" checked" * (i == start)}>'
            f"<span>{escape(text)}</span></label>"
            for i, text in enumerate(stops)
        )
        return (
            f'<div class="cim-control" role="radiogroup" aria-labelledby="{anchor}">'
            f'<span class="cim-label" id="{anchor}">{label}</span>'
            f'<div class="cim-buttons">{buttons}</div></div>'
        )
    return (
        f'<div class="cim-control" data-stops="{escape(json.dumps(stops))}">'
        f'<label class="cim-label" for="{anchor}">{label}</label>'
        f'<input type="range" id="{anchor}" min="0" max="{len(stops) - 1}" value="{start}" '
        f'style="--gaps: {len(stops) - 1}">'
        f'<span class="cim-value" aria-hidden="true">{escape(stops[start])}</span></div>'
    )


def _file_name(image: str) -> str:
    return f"{digest(image.encode())}.webp"
