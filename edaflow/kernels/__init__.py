"""Hot loops: Python syntax compiled by Cython. They cannot run uncompiled.

docs/kernels.md has the rules for writing one.
"""

from importlib.util import find_spec

_spec = find_spec(f"{__name__}.watch")
if _spec is None or str(_spec.origin).endswith(".py"):
    raise ImportError(
        f"the kernels in {__path__[0]} are not compiled: "
        "run `pip install -e .` there, or start Python from another folder"
    )
