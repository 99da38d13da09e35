"""Names the outputs of a batch after its inputs, so that none lands on another file of it."""

import os
from argparse import Namespace
from collections import Counter

from edaflow.cli.job import Read, Written
from edaflow.cli.report import STANDARD_OUTPUT
from edaflow.formats.destination import check_destination
from edaflow.formats.source import COMPRESSED_SUFFIXES, STANDARD_INPUT
from edaflow.model.errors import InputError, OutputError
from edaflow.model.run import default_threads

NAME = "{}"  # in the name of an output, it stands for the input's


def paths_of(args: Namespace, kind: type[str]) -> list[str]:
    return [value for value in vars(args).values() if isinstance(value, kind)]


def arguments_for_each(args: Namespace, suffix: str) -> list[Namespace]:
    """The flags of a run on each input alone, with names for its outputs that are safe to write."""
    if args.inputs.count(STANDARD_INPUT) > 1:
        raise InputError("standard input can be read only once")
    if getattr(args, "competition", False):
        raise InputError("--competition takes one input, and neither --jobs nor --out-dir")
    shared = {**vars(args), "inputs": None, "jobs": 1, "scheduler": None}
    shared["threads"] = args.threads or default_threads(args.jobs)
    if args.output == STANDARD_OUTPUT:
        if args.out_dir is not None:
            raise InputError("the answers cannot go both to standard output and to --out-dir")
        shared["output"] = STANDARD_OUTPUT  # not `Written`: it is no file to name
    if args.out_dir is not None:
        shared["output"] = args.output or Written(NAME + suffix)
        _make_folder(args.out_dir)
    patterns = {flag: value for flag, value in shared.items() if isinstance(value, Written)}
    if len(args.inputs) > 1 and (plain := [p for p in patterns.values() if NAME not in p]):
        raise InputError(f"several inputs cannot share it; put {NAME} for their names", plain[0])
    each = []
    for path, name in zip(args.inputs, _distinct_names(args.inputs), strict=True):
        outputs = {
            flag: Written(os.path.join(args.out_dir or "", pattern.replace(NAME, name)))
            for flag, pattern in patterns.items()
        }
        each.append(Namespace(**{**shared, **outputs, "input": Read(path)}))
    _check_outputs(each)
    return each


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise OutputError(f"cannot make this folder: {error.strerror}", path) from None


def _check_outputs(each: list[Namespace]) -> None:
    inputs = {os.path.realpath(path) for args in each for path in paths_of(args, Read)}
    for args in each:
        for path in paths_of(args, Written):
            check_destination(path, [path] if os.path.realpath(path) in inputs else [])


def _distinct_names(paths: list[str]) -> list[str]:
    """Each file's name without its suffix. Equal names get their folder's, and then a number."""
    names = [_stem(path) for path in paths]
    uses = Counter(name.casefold() for name in names)
    taken = {name for name, count in uses.items() if count == 1}
    for place, name in enumerate(names):
        if uses[name.casefold()] > 1:
            longer = f"{os.path.basename(os.path.dirname(os.path.abspath(paths[place])))}-{name}"
            number, names[place] = 1, longer
            while names[place].casefold() in taken:
                number += 1
                names[place] = f"{longer}-{number}"
            taken.add(names[place].casefold())
    return names


def _stem(path: str) -> str:
    stem, suffix = os.path.splitext(os.path.basename(path))
    if suffix.lower() in COMPRESSED_SUFFIXES:
        stem = os.path.splitext(stem)[0]
    return "stdin" if path == STANDARD_INPUT else stem
