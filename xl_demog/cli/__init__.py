"""The `xl-demog` command. Each module here is a subcommand, with `configure(parser)` and `run`."""

import argparse
import importlib
import signal
import sys
from collections.abc import Sequence

from xl_demog import __version__
from xl_demog.cli._parser import BAD_INPUT, Parser, placeholders, split_language
from xl_demog.cli._process import collect_seldom, forgiving_streams, unwinding_on_signals
from xl_demog.discovery import module_names
from xl_demog.errors import DemogError
from xl_demog.locale import speaking, text

_ENDED_BY_SIGNAL = 128


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        collect_seldom()
    lang, argv = split_language(sys.argv[1:] if argv is None else argv)
    signals: list[int] = []
    try:
        with forgiving_streams(), unwinding_on_signals(signals):
            if not argv:
                print(text("common.about", lang), text("commands.start.text", lang), sep="\n\n")
                return 0
            with speaking(lang):
                parser = _parser(argv, lang)
            return _run(parser.parse_args(argv))
    except KeyboardInterrupt:
        return _ENDED_BY_SIGNAL + (signals[0] if signals else signal.SIGINT)


def _run(options: argparse.Namespace) -> int:
    try:
        status = int(options.run(options))
        print(end="", flush=True)
        return status
    except DemogError as error:
        problem = error.message(options.lang)
        if error.argument == "METHOD":
            problem = problem.replace(error.argument, placeholders(error.argument, options.lang), 1)
    except Exception as error:
        if not _is_from_the_system(error):
            raise
        # openpyxl's half-written sheets fail again as they are collected.
        sys.unraisablehook = lambda _: None
        problem = _system_problem(error, options.lang)
    print(f"xl-demog: {problem}", file=sys.stderr)
    return BAD_INPUT


def _is_from_the_system(error: Exception) -> bool:
    """lxml, which is slow to import, has an error of its own for a write that fails."""
    is_lxmls = type(error).__name__ == "SerialisationError" and str(error).startswith("IO_")
    return isinstance(error, OSError) or is_lxmls


def _system_problem(error: Exception, lang: str) -> str:
    cause = getattr(error, "strerror", None) or error
    if path := getattr(error, "filename", None):
        return text("common.error.system", lang, path=path, cause=cause)
    return text("files.error.system", lang, cause=cause)


def _parser(argv: Sequence[str], lang: str) -> Parser:
    parser = Parser("xl-demog", description=text("common.about"))
    version = f"xl-demog {__version__}"
    parser.add_argument(
        "--version", action="version", version=version, help=text("commands.parser.version")
    )
    parser.add_language()
    commands = parser.add_subparsers(
        title=text("commands.parser.commands"), required=True, metavar=placeholders("COMMAND")
    )
    names = module_names(__name__)
    # Only the command asked for is imported, to keep start-up short.
    for name in [argv[0]] if argv[0] in names else names:
        module = importlib.import_module(f"{__name__}.{name}")
        command = commands.add_parser(name, help=text(module.HELP), description=text(module.HELP))
        module.configure(command)
        command.add_language(default=lang)
        command.set_defaults(run=module.run)
    return parser
