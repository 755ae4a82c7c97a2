import textwrap

import matplotlib
import pytest

from cimlib.lab import Range, Seed, lab


def notebook(*cells):
    """Run cells in one namespace, as Run All does."""
    names = {"__name__": "__main__", "lab": lab, "Range": Range}
    for cell in cells:
        exec(textwrap.dedent(cell), names)
    return names


@pytest.mark.parametrize(
    ("before", "expression", "after"),
    [
        ("k = 2", "k * x", "k = 100"),
        ("k = 2", "k * x", "del k"),
        ("k = 2\ndef f(x): return k * x", "f(x)", "k = 100"),
        ("def f(x): return 2 * x", "f(x)", "def f(x): return 100"),
        ("k = 2\nfs = {'a': lambda x: k * x}", "fs['a'](x)", "k = 100"),
        ("k = [2]", "sum(j * x for j in k)", "k[0] = 100"),
        ("import numpy as np\nk = np.array([2.0])", "k[0] * x", "k *= 50"),
        (
            "import functools\nk = 2\nf = functools.partial(lambda x: k * x)",
            "f(x)",
            "k = 100",
        ),
        ("k = 2\nf = (lambda g: lambda x: g(x))(lambda x: k * x)", "f(x)", "k = 100"),
        (
            "k = 2\ndef f(x, n=2): return f(x, n - 1) if n else k * x",
            "f(x)",
            "k = f = 100",
        ),
        (
            "import threading\nk, lock = 2, threading.Lock()",
            "lock and k * x",
            "k = lock = 100",
        ),
    ],
)
def test_a_later_cell_cannot_change_a_lab(before, expression, after):
    declaration = f"@lab(x=Range(0, 9))\ndef shown(ax, x): return float({expression})"
    assert notebook(before, declaration, after)["shown"].frame(x=3).readout == "6.0"


def test_functions_offered_by_a_choice_are_frozen_too():
    names = notebook(
        """
        from cimlib.lab import Choice
        k = 2
        @lab(f=Choice({"a": lambda: k, "b": lambda: -k}))
        def shown(ax, f): return f()
        """,
        "k = 100",
    )
    assert names["shown"].frame(f="b").readout == "-2"


def test_a_frame_depends_on_its_settings_alone():
    @lab(x=Range(0, 1), seed=Seed(), panels=2)
    def shown(axes, x, rng):
        axes[0].plot(x * rng.random(5))
        if x == 1:
            axes[1].set(yscale="log", facecolor="red", title="changed")
            axes[1].figure.suptitle("changed")

    first = shown.frame(x=0.5).image.tobytes()
    assert shown.frame(x=1).image.tobytes() != first
    assert shown.frame(x=0.5, seed=2).image.tobytes() != first
    with matplotlib.rc_context({"lines.linewidth": 9, "axes.grid": True}):
        assert shown.frame(x=0.5).image.tobytes() == first
        assert matplotlib.rcParams["lines.linewidth"] == 9


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: lab(x=(0, 1))(lambda ax, x: 0), "x must be a control"),
        (lambda: lab(x=Range(0, 1))(lambda ax, y: 0), r"must take \(axes, x\)"),
        (lambda: lab(seed=Seed())(lambda ax, seed: 0), r"must take \(axes, rng\)"),
        (lambda: lab(a=Seed(), b=Seed())(lambda ax, rng: 0), "only one Seed"),
        (lambda: lab(panels=4)(lambda ax: 0), "panels = 4 is too large"),
        (lambda: lab(x=Range(0, 1))(lambda ax, x: 0).frame(y=1), "no control 'y'"),
    ],
)
def test_bad_declarations(attempt, message):
    with pytest.raises((TypeError, ValueError), match=message):
        attempt()
