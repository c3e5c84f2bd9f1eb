"""The `service-life` command. Results go to standard output, and messages and progress to standard error."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout
from typing import NoReturn

from .commands import carry_over, check, convert, estimate, export, ids, import_, plan, render, report
from .commands.output import say
from .core.method.errors import Refusal
from .core.version import VERSION

_COMMANDS = (estimate, render, check, plan, report, import_, export, carry_over, convert, ids)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def _unraisable(problem: sys.UnraisableHookArgs) -> None:
    """ifcopenshell 0.8 fails again as it frees a file that it could not parse, after we have said why."""
    if getattr(problem.object, "__module__", "") != "ifcopenshell.file":
        sys.__unraisablehook__(problem)


def main(argv: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="service-life", description="The ISO 15686-4 factor method for IFC models.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2].rstrip("_").replace("_", "-")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    sys.unraisablehook = _unraisable
    arguments, results = parser.parse_args(argv), sys.stdout
    try:
        with redirect_stdout(sys.stderr):  # some versions of ifcopenshell print notes as they are imported
            status: int = arguments.run(arguments, results)
        results.flush()
    except Refusal as refusal:
        say(f"service-life: {refusal}")
        return 2
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), results.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    return status


if __name__ == "__main__":
    sys.exit(main())
