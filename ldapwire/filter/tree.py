"""The plain form of a filter: the name of a choice of the Filter spec, and its plain value.

("and", trees)   ("or", trees)   ("not", tree)   ("present", attribute)
("equalityMatch", (attribute, value)), and likewise the other comparisons
("substrings", (attribute, (("initial", value), ("any", value), ("final", value))))
("extensibleMatch", (rule, attribute, value, dn_attributes))
(UNKNOWN, its whole BER), for an item of a message that is no valid filter
"""

from collections.abc import Iterator
from typing import Any, Final, NamedTuple, TypeAlias

from ldapwire.schema.secrets import HIDDEN, holds_secret, may_hold_secret, names_secret

Tree: TypeAlias = tuple[str | None, Any]

UNKNOWN: Final = None  # the reader's name for an alternative that the spec lacks
GROUPS = "and", "or"
OPERATORS = *GROUPS, "not"
SYMBOLS = {"equalityMatch": "=", "greaterOrEqual": ">=", "lessOrEqual": "<=", "approxMatch": "~="}


def children(tree: Tree) -> tuple[Tree, ...]:
    choice, inside = tree
    return inside if choice in GROUPS else (inside,) if choice == "not" else ()


def items(tree: Tree) -> Iterator[Tree]:
    """All but the operators, in the order of the text."""
    waiting = [tree]
    while waiting:
        choice, inside = tree = waiting.pop()
        if choice in GROUPS:
            waiting += inside[::-1]
        elif choice == "not":
            waiting.append(inside)
        else:
            yield tree


def attribute_of(tree: Tree) -> str | None:
    """None for an operator, an unknown item, and an extensible match that names none."""
    choice, inside = tree
    attribute: str | None = None
    if choice == "present":
        attribute = inside
    elif choice == "extensibleMatch":
        _, attribute, _, _ = inside
    elif choice is not UNKNOWN and choice not in OPERATORS:
        attribute, _ = inside
    return attribute


def asserts_secret(item: Tree) -> bool:
    choice, inside = item
    if choice is UNKNOWN:
        return names_secret(inside)
    attribute = attribute_of(item) or ""
    if choice == "present" or not may_hold_secret(attribute):
        return False
    if choice == "extensibleMatch":
        return holds_secret(attribute, [Extensible(*inside).value])
    _, asserted = inside
    value = b"".join([part for _, part in asserted]) if choice == "substrings" else asserted
    return holds_secret(attribute, [value])


class Extensible(NamedTuple):
    rule: str | None
    attribute: str | None
    value: bytes
    dn_attributes: bool


class Pattern(NamedTuple):
    initial: bytes | None
    any: tuple[bytes, ...]
    final: bytes | None


def pattern_of(parts: tuple[tuple[str, bytes], ...]) -> Pattern:
    ends = dict(parts[:1] + parts[-1:])
    between = tuple([part for place, part in parts if place == "any"])
    return Pattern(ends.get("initial"), between, ends.get("final"))


def nesting(tree: Tree) -> int:
    """How many operators deep it is."""
    levels, row = 0, [tree]
    while operators := [node for node in row if node[0] in OPERATORS]:
        levels, row = levels + 1, [child for node in operators for child in children(node)]
    return levels


def simplify(tree: Tree) -> Tree:
    """Uses only laws that hold with Undefined: `(|(a=1)(!(a=1)))` is not always true."""
    choice, inside = tree
    if choice == "not":
        child = simplify(inside)
        if child[0] in GROUPS and not child[1]:
            return "or" if child[0] == "and" else "and", ()
        return child[1] if child[0] == "not" else ("not", child)
    if choice not in GROUPS:
        return tree
    kept: dict[Tree, None] = {}
    for child in inside:
        child = simplify(child)
        if child[0] == choice:
            kept.update(dict.fromkeys(child[1]))
        elif child[0] in GROUPS and not child[1]:
            return child  # FALSE decides an AND, and TRUE an OR
        else:
            kept[child] = None
    return next(iter(kept)) if len(kept) == 1 else (choice, tuple(kept))


def _replace_values(tree: Tree, only_secrets: bool, mark: bytes) -> Tree:
    choice, inside = tree
    if choice in GROUPS:
        return choice, tuple([_replace_values(child, only_secrets, mark) for child in inside])
    if choice == "not":
        return choice, _replace_values(inside, only_secrets, mark)
    if choice == "present" or (only_secrets and not asserts_secret(tree)):
        return tree
    if choice is UNKNOWN:
        return choice, b""
    if choice == "extensibleMatch":
        return choice, (*inside[:2], mark, inside[3])
    if choice == "substrings":
        parts = [(place, mark if part or place == "any" else part) for place, part in inside[1]]
        return choice, (inside[0], tuple(parts))
    return choice, (inside[0], mark)


def without_secrets(tree: Tree) -> Tree:
    return _replace_values(tree, True, HIDDEN.encode())


def without_values(tree: Tree) -> Tree:
    """The filter's shape."""
    return _replace_values(tree, False, b"?")
