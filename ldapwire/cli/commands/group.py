"""Commands and groups that take `help`, and answer a wrong guess with what there is."""

import os
from collections.abc import Iterator

import click

from ldapwire._text import shorten
from ldapwire.cli.commands.suggestions import meant, question, suggestion
from ldapwire.cli.console import BAD_INPUT
from ldapwire.cli.input import kinds

# For the options of other tools, in a command that lacks them.
_INSTEAD = {
    **dict.fromkeys(("--file", "-f", "-r"), "Give the file as an argument."),
    **dict.fromkeys(("--output", "-o", "-w"), "To write a file, redirect the result with >."),
    "-i": "It reads only files and pipes, such as that of `tcpdump -w -`.",
}


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, self.with_help_as_option(args))
        except click.NoSuchOption as error:
            given = error.option_name
        if given.startswith("-----BEGIN "):  # which may be a private key, so it is not shown
            raise click.UsageError("found PEM text; give it to `ldapwire cert` in a file", ctx)
        raise click.UsageError(f"No such option {shorten(given)}. {self.advice(ctx, given)}", ctx)

    @property
    def takes_any_text(self) -> bool:
        return self.name == "escape"

    def with_help_as_option(self, args: list[str]) -> list[str]:
        is_help = args == ["help"] and not (self.takes_any_text or os.path.exists("help"))
        return ["--help"] if is_help else args

    def flags(self, ctx: click.Context) -> list[str]:
        return [flag for each in self.get_params(ctx) for flag in each.opts if flag[:2] == "--"]

    def advice(self, ctx: click.Context, option: str) -> str:
        flags = self.flags(ctx)
        if self.takes_any_text:
            return "Put -- before a value that starts with a hyphen."
        if option in _INSTEAD and "--file" not in flags:
            return _INSTEAD[option]
        return suggestion(option.lower(), flags) or f"The options are {', '.join(flags)}."


class Group(Command, click.Group):
    command_class = Command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args and not ctx.resilient_parsing:
            ctx.obj.note(ctx.get_help())
            ctx.exit(BAD_INPUT)
        return super().parse_args(ctx, args)

    def with_help_as_option(self, args: list[str]) -> list[str]:
        if args[:1] != ["help"]:
            return args
        return [*(word for word in args if word != "help"), "--help"]

    def advice(self, ctx: click.Context, option: str) -> str:
        return suggestion(option.lower(), self.flags(ctx)) or "A command's options go after it."

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        given, *_ = args
        if ctx.resilient_parsing or self.get_command(ctx, given):
            return super().resolve_command(ctx, args)
        if kind := kinds.of_path(given) or kinds.of_item(given):
            refusal = kinds.Wanted("a command", ()).refusal(kind)
            raise click.UsageError(str(refusal), ctx)
        advice = question(self.commands_meant(ctx, given.lower()))
        advice = advice or f"The commands are {', '.join(self.list_commands(ctx))}."
        raise click.UsageError(f"No such command {shorten(given)}. {advice}", ctx)

    def commands_meant(self, ctx: click.Context, word: str) -> list[str]:
        """This group's own, or else those of that name in another."""
        root = ctx.find_root()
        own = meant(word, [*self.list_commands(ctx), *self.flags(ctx)])
        paths = (f"{root.command_path} {path}" for path in _paths(root.command, root))
        return own or [path for path in paths if path.endswith(f" {word}")]


def _paths(group: click.Command, ctx: click.Context) -> Iterator[str]:
    if isinstance(group, click.Group):
        for name in group.list_commands(ctx):
            yield name
            if command := group.get_command(ctx, name):
                yield from (f"{name} {path}" for path in _paths(command, ctx))
