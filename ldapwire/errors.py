"""The errors that input data can cause."""


class LDAPWireError(ValueError):
    """The base of every error that input data can cause. It is a ValueError.

    An error in LDIF or in a schema has the number of its `line`, counted from 1. Else that is None.
    """

    line: int | None = None


class ParseError(LDAPWireError):
    """Text breaks its grammar at `position`, counted in characters from 0. `reason` says how."""

    def __init__(self, reason: str, position: int) -> None:
        super().__init__(reason, position)
        self.reason = reason
        self.position = position

    def __str__(self) -> str:
        return f"at position {self.position}: {self.reason}"


class LineError(ParseError):
    """A file's text is wrong at the line that its reason names."""

    def __str__(self) -> str:
        return self.reason


class DecodeError(LDAPWireError):
    """Bytes are invalid at `offset`, in the field that `path` names. `reason` says how."""

    _is_truncated = False  # the data ended too early
    _names_kind = False  # the reason says what else the data looks like

    def __init__(self, reason: str, offset: int, path: str = "") -> None:
        super().__init__(reason, offset)
        self.reason = reason
        self.offset = offset
        self.path = path

    def __str__(self) -> str:
        field = f" in {self.path}" if self.path else ""
        return f"at offset {self.offset}{field}: {self.reason}"


class EncodeError(LDAPWireError):
    """A value is invalid, or cannot be written in the form that was asked for."""


class LimitError(LDAPWireError):
    """Input is larger or deeper than allowed. To allow more, pass other `Limits` as `limits=`."""

    _field: str | None = None  # of `Limits`, if one would allow it

    def _after(self, start: str) -> "LimitError":
        located = LimitError(f"{start}{self}")
        located._field = self._field
        return located


class SessionError(LDAPWireError):
    """A message or a call is well-formed, but the session does not allow it now."""


def at_place(place: str, error: LDAPWireError) -> LDAPWireError:
    """The error with its place before it. A LimitError stays one."""
    if isinstance(error, LimitError):
        return error._after(f"{place}: ")
    return LDAPWireError(f"{place}: {error}")


def on_line(number: int, error: LDAPWireError | str, place: str = "") -> LDAPWireError:
    """The error of a file's line. A LimitError stays one, and all else is a ParseError."""
    located: LDAPWireError
    if isinstance(error, LimitError):
        located = error._after(f"line {number}: {place}")
    else:
        located = LineError(f"line {number}: {place}{error}", 0)
    located.line = number
    return located
