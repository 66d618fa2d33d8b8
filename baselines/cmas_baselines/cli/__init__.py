"""The `cmas` command. Subcommands import their heavy libraries late, so that it starts quickly."""

import importlib
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

import cmas_env
from cmas_env import InputError

from . import commands
from .console import prepared_console
from .help import GroupedCommand

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for _name in (module.name for module in pkgutil.iter_modules(commands.__path__)):
    _module = importlib.import_module(f"{commands.__name__}.{_name}")
    app.command(cls=GroupedCommand, epilog=_module.EXAMPLES)(getattr(_module, _name))


@app.callback(invoke_without_command=True)
def _front_door(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Competitive Multi-Agent Search: score, evolve, train and study players."""
    if version or context.invoked_subcommand is None:
        print(f"cmas-env {cmas_env.__version__}" if version else context.get_help())
        raise typer.Exit


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status: 2 for a user's mistake, 1 for a failing disk."""
    try:
        with prepared_console():
            return int(app(arguments, prog_name="cmas", standalone_mode=False) or 0)
    except InputError as error:
        return _fail(str(error), 2)
    except BrokenPipeError:
        return 1
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        return _fail(cause, 2 if isinstance(error, _WRONG_PATH) else 1)
    except Exception as error:
        if not hasattr(error, "format_message"):  # Typer's releases differ in the class
            raise
        return _fail(error.format_message(), 2)


_WRONG_PATH = (
    FileExistsError,
    FileNotFoundError,
    IsADirectoryError,
    NotADirectoryError,
    PermissionError,
)


def _fail(cause: str, status: int) -> int:
    print("cmas:", " ".join(cause.splitlines()), file=sys.stderr)
    return status
