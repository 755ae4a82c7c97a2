"""The Sphinx extension that runs the lessons and gives their labs working sliders."""

import json
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ExtensionError

from cimlib import __version__
from cimlib.lab._book import cache, markup, static_view, typography
from cimlib.lab._book.execution import LessonError, run_all

HERE = Path(__file__).parent


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect to the build."""
    app.connect("config-inited", _add_assets)
    app.connect("env-get-outdated", _run_lessons)
    app.connect("source-read", _insert_outputs)
    app.connect("doctree-resolved", typography.bind_punctuation)
    app.connect("html-page-context", _write_frames)
    return {"version": __version__, "parallel_write_safe": True}


def _add_assets(app: Sphinx, config: Config) -> None:
    config.html_static_path.append(str(HERE / "static"))
    app.add_css_file("book.css", priority=900)
    app.add_css_file("lab.css", priority=900)
    app.add_js_file("lab.js")


def _run_lessons(app: Sphinx, *_: Any) -> list[str]:
    """Run what the cache does not hold, and name the pages whose outputs have changed."""
    pages = {name: _entry(app, name) for name in sorted(app.env.found_docs)}
    entries = {name: entry for name, entry in pages.items() if entry.is_notebook}
    try:
        stale = {
            entry.lesson: entry for entry in entries.values() if not entry.is_fresh()
        }
        run_all(list(stale), lambda lesson: stale[lesson].fill())
    except LessonError as error:
        raise ExtensionError(str(error)) from None

    # Sphinx keeps the environment only if it read every page, so after a failed build these
    # stamps still describe the pages that it holds.
    before = _stamps(app.env).copy()
    layout = cache.digest(*(path.read_bytes() for path in sorted(HERE.glob("*.py"))))
    _stamps(app.env).update(
        {name: entry.stamp() + layout for name, entry in entries.items()}
    )
    return [name for name in entries if before.get(name) != _stamps(app.env)[name]]


def _insert_outputs(app: Sphinx, docname: str, source: list[str]) -> None:
    if not (entry := _entry(app, docname)).is_notebook:
        return
    notebook = json.loads(source[0])
    code_cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    folder = "../" * docname.count("/") + _frame_folder(docname)
    for cell, outputs in zip(code_cells, entry.outputs(), strict=True):
        cell["outputs"] = outputs
    try:
        markup.prepare(notebook, docname)
    except ValueError as error:
        raise ExtensionError(f"{docname}: {error}") from None
    static_view.replace_grids(code_cells, folder)
    source[0] = json.dumps(notebook)


def _write_frames(app: Sphinx, pagename: str, *_: Any) -> None:
    if pagename in app.env.found_docs and (entry := _entry(app, pagename)).is_notebook:
        static_view.write_frames(
            entry.outputs(), Path(app.outdir, _frame_folder(pagename))
        )


def _entry(app: Sphinx, docname: str) -> cache.Entry:
    file = Path(app.doctreedir).parent / ".lessons" / f"{docname}.json"
    return cache.Entry(Path(app.env.doc2path(docname)), Path(app.srcdir), file)


def _frame_folder(docname: str) -> str:
    return f"_frames/{docname.replace('/', '-')}"


def _stamps(env: BuildEnvironment) -> dict[str, str]:
    stamps: dict[str, str] = vars(env).setdefault("cimlib_stamps", {})
    return stamps
