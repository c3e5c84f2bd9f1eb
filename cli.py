"""The `service-life` command. Results go to standard output, and messages and progress to standard error."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from typing import NoReturn

from .commands import (
    carry_over,
    check,
    convert,
    estimate,
    export,
    ids,
    import_,
    matches,
    plan,
    product,
    render,
    report,
    weather,
)
from .commands.output import say
from .core.support.messages import Refusal
from .core.support.version import VERSION

_COMMANDS = (
    estimate,
    matches,
    weather,
    render,
    check,
    plan,
    product,
    report,
    import_,
    export,
    carry_over,
    convert,
    ids,
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\n")


def _fail(cause: object) -> int:
    # A half-read model or a half-written workbook fails again as it is freed, after we have said why.
    sys.unraisablehook = lambda _: None
    say(f"service-life: {cause}")
    return 2


def main(argv: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="service-life", description="The ISO 15686-4 factor method for IFC models.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {VERSION}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in _COMMANDS:
        name = module.__name__.rpartition(".")[2].rstrip("_").replace("_", "-")
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    arguments, results = parser.parse_args(argv), sys.stdout
    try:
        with redirect_stdout(sys.stderr):  # some versions of ifcopenshell print notes as they are imported
            status: int = arguments.run(arguments, results)
        results.flush()
    except Refusal as refusal:
        return _fail(refusal)
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), results.fileno())
        return 141
    except OSError as error:  # such as a full disk under standard output, or under a temporary file
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), results.fileno())
        return _fail(error.strerror or error)
    except KeyboardInterrupt:
        return 130
    return status


if __name__ == "__main__":
    sys.exit(main())
