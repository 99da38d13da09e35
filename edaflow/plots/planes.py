"""A PLA and its minimised cover side by side, on one scale of rows."""

from typing import Any

from edaflow.formats.source import FilePath
from edaflow.model.planes import Planes
from edaflow.plots.figure import ALERT, ANSWER, REFERENCE, drawing

_BLANK, _CONNECTED = "white", "#202124"
_COLOURS = {  # in the order of their numbers in the image
    "": _BLANK,
    "input is 1": ANSWER,
    "input is 0": ALERT,
    "output is 1": _CONNECTED,
    "don't-care": REFERENCE,
}
_INPUT_NUMBERS = bytes.maketrans(b"-10", b"\0\1\2")
_OUTPUT_NUMBERS = bytes.maketrans(b"0~1-", b"\0\0\3\4")
_MOST_ROWS = 2000  # a longer plane is drawn from every so many rows


def draw_planes(before: Planes | None, after: Planes, title: str, path: FilePath) -> None:
    """`before` is None for a function that was not given as rows."""
    panels = [("before", before), ("after", after)] if before is not None else [("after", after)]
    rows = max(1, *(len(planes) for _, planes in panels))
    with drawing(path, 8, 5) as figure:
        from matplotlib.patches import Patch

        for axes, (name, planes) in zip(
            figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], panels, strict=True
        ):
            _draw(axes, planes)
            axes.set_ylim(rows, 0)
            axes.set_title(f"{name}: {len(planes)} rows, {planes.literals} literals")
        keys = [Patch(color=colour, label=label) for label, colour in _COLOURS.items() if label]
        figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
        figure.suptitle(title)


def _draw(axes: Any, planes: Planes) -> None:  # noqa: ANN401
    import numpy as np
    from matplotlib.colors import ListedColormap

    inputs, outputs, rows = len(planes.inputs), len(planes.outputs), len(planes)
    cubes = np.frombuffer(planes.input_plane.translate(_INPUT_NUMBERS), np.uint8)
    marks = np.frombuffer(planes.output_plane.translate(_OUTPUT_NUMBERS), np.uint8)
    gap = np.zeros((rows, 1), np.uint8)
    image = np.hstack([cubes.reshape(rows, inputs), gap, marks.reshape(rows, outputs)])
    if rows:
        axes.imshow(
            image[:: 1 + rows // _MOST_ROWS],
            cmap=ListedColormap(list(_COLOURS.values())),
            vmin=0,
            vmax=len(_COLOURS) - 1,
            aspect="auto",
            interpolation="nearest",
            extent=(0, inputs + 1 + outputs, rows, 0),
        )
    axes.set_xticks([inputs / 2, inputs + 1 + outputs / 2], ["inputs", "outputs"])
    axes.yaxis.get_major_locator().set_params(integer=True)
