"""`edaflow methods`: what `--method` can name, and each one's options."""

from argparse import ArgumentParser, Namespace

from edaflow.cli.report import SCHEMA, Exit
from edaflow.engine.catalogue import METHODS, OWN, PUBLISHED, read_method

EXAMPLE = "edaflow methods bsolo"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("input", nargs="?", metavar="NAME", help="show this method's options")
    parser.add_argument("--json", action="store_true", help="print one JSON object a method")


def run(args: Namespace) -> int:
    names = list(METHODS) if args.input is None else [read_method(args.input)[0]]
    if args.json:
        import json

        for name in names:
            print(json.dumps(_fields(name)))
    elif args.input is None:
        _print_all()
    else:
        _print_one(names[0])
    return Exit.ANSWER


def _print_all() -> None:
    for title, methods in (("edaflow's own", OWN), ("published", PUBLISHED)):
        print(f"{title:<20}proves  suits")
        for name, method in methods.items():
            print(f"  {name:<18}{'yes' if method.proves else 'no':<8}{method.suits}")
        print()
    print("Options follow the name, as in --method scherzo:bound=mis2:limit=off.")
    print("`edaflow methods NAME` lists them.")


def _print_one(name: str) -> None:
    method = METHODS[name]
    print(f"{name} suits {method.suits}.")
    print(f"It {'can' if method.proves else 'does not set out to'} prove its answer best.")
    print("Its options, with the default first:" if method.options else "It has no options.")
    settings = [f"{word}={'|'.join(option.choices)}" for word, option in method.options.items()]
    for setting, option in zip(settings, method.options.values(), strict=True):
        print(f"  {setting:<{max(map(len, settings))}}  {option.meaning}")


def _fields(name: str) -> dict[str, object]:
    method = METHODS[name]
    return {
        "schema": SCHEMA,
        "method": name,
        "published": name in PUBLISHED,
        "proves": method.proves,
        "suits": method.suits,
        "options": {word: option.choices[0] for word, option in method.options.items()},
    }
