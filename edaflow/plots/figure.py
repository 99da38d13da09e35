"""What every picture shares: the check before any work, the style, and saving as SVG or PNG."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from edaflow.formats.destination import check_destination, replacing
from edaflow.formats.source import FilePath
from edaflow.model.errors import OutputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ANSWER, REFERENCE, ALERT = "#0b6fa4", "#9aa0a6", "#c8401e"  # colours

_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "png": {}}
_STYLE: Any = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "legend.frameon": False,
    "savefig.dpi": 150,
    "svg.fonttype": "none",
    "svg.hashsalt": "edaflow",  # the same picture gives the same bytes
    "text.parse_math": False,  # a `$` in a user's name is no formula
    "text.usetex": False,
}


def check_plot(path: FilePath) -> None:
    """Refuse, before any work is done, a picture that could not be saved."""
    if _kind(path) not in _METADATA:
        raise OutputError("a picture's name must end in .svg or .png", os.fspath(path))
    if find_spec("matplotlib") is None:
        raise OutputError("pictures need matplotlib: pip install 'edaflow[plot]'", os.fspath(path))
    check_destination(path)


@contextmanager
def drawing(path: FilePath, width: float = 8, height: float = 4) -> Iterator[Figure]:
    """A blank figure, sized in inches, which is saved once the block has ended without error."""
    check_plot(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        _label_logarithms_plainly(figure)
        with replacing(path) as stream:
            figure.savefig(stream, format=_kind(path), metadata=_METADATA[_kind(path)])


def _label_logarithms_plainly(figure: Figure) -> None:
    """matplotlib writes their labels as formulas, which the style turns off."""
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if axis.get_scale() == "log":
            low, high = sorted(axis.get_view_interval())
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_formatter(NullFormatter())


def _kind(path: FilePath) -> str:
    return os.path.splitext(path)[1][1:].lower()
