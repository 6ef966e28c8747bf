"""Commands and groups that take `help`, and answer a wrong guess with what there is."""

import os
from collections.abc import Iterator

import click

from ldapwire._text import shorten
from ldapwire.cli.console import BAD_INPUT

# What people call our commands.
_SYNONYMS = {
    "dn": "name subject rdn",
    "filter": "search ldif",
    "message": "msg ber packet",
    "cert": "x509 certificate crl csr pem",
    "capture": "pcap pcapng dump read",
    "decode": "parse show print",
    "convert": "parse format",
    "format": "parse convert pretty simplify normalize",
    "compare": "diff equal",
    "match": "eval test grep search",
    "explain": "lint check validate dump",
}


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_help = args == ["help"] and self.name != "escape" and not os.path.exists("help")
        try:
            return super().parse_args(ctx, ["--help"] if is_help else args)
        except click.NoSuchOption as error:
            raise self._unknown_option(ctx, error.option_name) from None

    def _unknown_option(self, ctx: click.Context, given: str) -> click.UsageError:
        if given.startswith("-----BEGIN "):  # which may be a private key, so it is not shown
            return click.UsageError("found PEM text; give it to `ldapwire cert` in a file", ctx)
        options = [each for each in self.params if isinstance(each, click.Option)]
        flags = [each.opts[0] for each in options if not each.hidden]
        advice = _suggestion(_close_to(given, flags)) or f"The options are {', '.join(flags)}."
        if given in ("--file", "-f", "-r"):  # those who lack it take files as arguments
            advice = "Give the file as an argument."
        return click.UsageError(f"No such option {shorten(given)}. {advice}", ctx)


class Group(click.Group):
    command_class = Command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if not args and not ctx.resilient_parsing:
            ctx.obj.note(ctx.get_help())
            ctx.exit(BAD_INPUT)
        return super().parse_args(ctx, [*args[1:], "--help"] if args[:1] == ["help"] else args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        given, *_ = args
        if ctx.resilient_parsing or self.get_command(ctx, given):
            return super().resolve_command(ctx, args)
        advice = _suggestion(self._meant(ctx, given.lower()))
        advice = advice or f"The commands are {', '.join(self.list_commands(ctx))}."
        raise click.UsageError(f"No such command {shorten(given)}. {advice}", ctx)

    def _meant(self, ctx: click.Context, word: str) -> list[str]:
        """This group's own commands go first, and then those of the same name elsewhere."""
        own = self.list_commands(ctx)
        if synonyms := [name for name in own if word in _SYNONYMS.get(name, "").split()]:
            return synonyms
        root = ctx.find_root()
        paths = list(_paths(root.command, root))
        elsewhere = [f"{root.command_path} {path}" for path in paths if path.split()[-1] == word]
        return elsewhere or _close_to(word, [*own, *["--version"] * (ctx is root)])


def _paths(group: click.Command, ctx: click.Context) -> Iterator[str]:
    if isinstance(group, click.Group):
        for name in group.list_commands(ctx):
            yield name
            if command := group.get_command(ctx, name):
                yield from (f"{name} {path}" for path in _paths(command, ctx))


def _close_to(word: str, known: list[str]) -> list[str]:
    from difflib import get_close_matches  # only an error needs it

    longer = [each for each in known if each.startswith(word)] if word.strip("-") else []
    return longer or get_close_matches(word, known, cutoff=0.7)


def _suggestion(meant: list[str]) -> str:
    return f"Did you mean {' or '.join(map(repr, meant))}?" if meant else ""
