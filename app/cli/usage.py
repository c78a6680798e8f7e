"""Help and complaints about arguments, in the user's language. Typer parses, but speaks only English.

A command's help is the sentence `cli.help.NAME`, and a parameter's `help` is the last part of such a key.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any, get_args

from typer import BadParameter, TyperException
from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

from app.cli.terminal import phrase
from app.kernel.errors import InputError

Context = Any  # Typer passes a private base class of its own Context
Parameter = TyperArgument | TyperOption


class Command(TyperCommand):
    allow_extra_args = True  # so that `parse_args` is the one to object

    def get_help(self, ctx: Context) -> str:
        return _help(ctx)

    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        with _in_our_words(ctx):
            extra = super().parse_args(ctx, args)
        if extra:
            raise InputError("extra_argument", argument=extra[0], command=ctx.command_path)
        return extra


class Group(TyperGroup):
    def get_help(self, ctx: Context) -> str:
        return _help(ctx, self.commands)

    def parse_args(self, ctx: Context, args: list[str]) -> list[str]:
        with _in_our_words(ctx):
            return super().parse_args(ctx, [] if args == ["--"] else args)

    def resolve_command(self, ctx: Context, args: list[str]) -> tuple[str | None, Any, list[str]]:
        if args[0] not in self.commands:
            raise InputError("no_such_command", name=args[0], known=_nearest(args[0], self.commands))
        return super().resolve_command(ctx, args)


def _help(ctx: Context, commands: Iterable[str] = ()) -> str:
    arguments = [each for each in ctx.command.params if isinstance(each, TyperArgument)]
    options = [each for each in ctx.command.params if isinstance(each, TyperOption)]
    sections = {
        "arguments": [_row(each) for each in arguments],
        "options": [*map(_row, options), (", ".join(ctx.help_option_names), phrase("help.help"))],
        "commands": [(name, phrase(f"help.{name}")) for name in commands],
    }
    needed = [_spelt(each) for each in ctx.command.params if each.required]
    rest = phrase("usage.command") if commands else " ".join([*needed, "[OPTIONS]"])
    page = ctx.make_formatter()
    page.write_usage(ctx.command_path, rest, prefix=f"{phrase('usage.usage')} ")
    page.write_paragraph()
    page.write_text(phrase(f"help.{ctx.info_name}"))
    for heading, rows in sections.items():
        if rows:
            page.write(f"\n{phrase(f'usage.{heading}')}\n")
            with page.indentation():
                page.write_dl(rows)
    return str(page.getvalue()).rstrip()


def _row(parameter: Parameter) -> tuple[str, str]:
    has_default = parameter.metavar and parameter.default is not None
    default = f" {phrase('usage.default', value=parameter.default)}" if has_default else ""
    return _spelt(parameter), phrase(f"help.{parameter.help}") + default


def _spelt(parameter: Parameter) -> str:
    """As it is typed: `STATION`, `--json` or `--port N`."""
    flag = parameter.opts[0] if isinstance(parameter, TyperOption) else ""
    value = phrase(f"value.{parameter.metavar}") if parameter.metavar else ""
    return f"{flag} {value}".strip()


@contextmanager
def _in_our_words(ctx: Context) -> Iterator[None]:
    try:
        yield
    except BadParameter as error:
        raise _bad_value(ctx, error) from error
    except TyperException as error:
        if not hasattr(error, "option_name"):
            raise  # it holds the help, for a bare `cabine`
        raise _bad_option(ctx, error.option_name) from error


def _bad_option(ctx: Context, name: str) -> InputError:
    known = {flag: each for each in ctx.command.get_params(ctx) for flag in each.opts if flag[0] == "-"}
    if name not in known:
        return InputError("no_such_option", name=name, command=ctx.command_path, known=_nearest(name, known))
    if known[name].is_flag:
        return InputError("option_takes_no_value", name=name)
    return InputError("option_needs_value", name=name, usage=_spelt(known[name]))


def _bad_value(ctx: Context, error: BadParameter) -> InputError:
    parameter = error.param
    assert isinstance(parameter, Parameter)
    if not error.message:
        return InputError("missing_argument", name=_spelt(parameter), command=ctx.command_path)
    name = parameter.opts[0]
    if parameter.min is not None:
        return InputError("option_out_of_range", name=name, least=parameter.min, most=parameter.max)
    if choices := get_args(parameter.type_descriptor.annotation):
        return InputError("option_not_a_choice", name=name, choices=", ".join(choices))
    # All that is left to go wrong is the variable that stands for a flag.
    return InputError("option_not_a_choice", name=parameter.envvar, choices="true, false")


def _nearest(typed: str, known: Iterable[str]) -> str:
    return ", ".join(get_close_matches(typed, known, n=1, cutoff=0.7) or known)
