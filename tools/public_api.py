"""A griffe extension that gives the documentation site the API as a user meets it.

The source alone would mislead. Names are loaded lazily from private modules, constructors are
generated, and annotations go through private aliases. So each public name is described afresh:
its members, parameters and defaults from the running code, and its annotations and docstrings
from the source.
"""

import ast
import enum
import importlib
import inspect
import re
import sys
from collections.abc import Mapping

import griffe

MODULES = "ldapwire", "ldapwire.x509", "ldapwire.specs"
# What to show for the private names that are no aliases, or that would expand to a page of text.
STAND_INS = {
    "DialectName": "str",
    "Json": "Any",
    "Matcher": "Callable[..., bool | None]",
    "NameValue": "DN | RDN",
    "ResultEntry": "SearchResultEntry",
    "Sources": "str | PathLike[str] | IO[bytes] | Iterable | None",
    "SubstringKeys": "tuple[str, tuple[str, ...], str]",
    "Unpack": "Any",
    "WritableDialect": "str",
    "_Typed": "T",
}


class PublicAPI(griffe.Extension):
    def on_module_members(self, *, mod, **_):
        """The star imports for type checkers would bring in private names, and hide modules."""
        for name in [name for name in mod.members if name.endswith("*")]:
            del mod.members[name]

    def on_package(self, *, pkg, **_):
        if pkg.name != "ldapwire":
            return
        sys.path.insert(0, str(pkg.filepath.parent.parent))  # this checkout, not an installed one
        reference = Reference(pkg.modules_collection)
        for module, described in [reference.describe(path) for path in reference.values]:
            module.set_member(described.name, described)


class Reference:
    def __init__(self, sources):
        self.sources = sources
        self.values = {
            f"{module.__name__}.{name}": getattr(module, name)
            for module in map(importlib.import_module, MODULES)
            for name in module.__all__
        }
        self.paths = {id(value): path for path, value in self.values.items()}
        self.names = {  # no annotation names a spec
            path.rpartition(".")[2]: path for path in self.values if ".specs." not in path
        }
        self.scope = griffe.Module("scope")
        for name, path in self.names.items():
            self.scope.set_member(name, griffe.Alias(name, path))

    def source_of(self, value):
        return self.sources[f"{value.__module__}.{value.__qualname__}"]

    def describe(self, path):
        value = self.values[path]
        home, _, name = path.rpartition(".")
        self.module, self.path = self.sources[home], path
        if inspect.isclass(value):
            return self.module, self.describe_class(value)
        if inspect.isfunction(value):
            return self.module, self.describe_function(value, self.source_of(value))
        source = self.sources[f"{type(value).__module__}.{name}"]
        annotation = self.expression(type(value).__name__)
        return self.module, griffe.Attribute(
            name, annotation=annotation, docstring=self.docstring(source)
        )

    def describe_function(self, function, source):
        annotations = {each.name: (each.annotation, source) for each in source.parameters}
        described = griffe.Function(
            source.name,
            parameters=self.parameters(function, annotations),
            returns=self.annotation(source.returns, source),
            docstring=self.docstring(source),
        )
        described.labels = source.labels & {"classmethod", "staticmethod"}
        return described

    def describe_class(self, cls):
        described = griffe.Class(cls.__name__, bases=self.bases(cls))
        described.docstring = self.docstring(self.source_of(cls))
        if cls.__module__.startswith("ldapwire.specs"):
            described.docstring.parsed += components(cls)
            return described
        members = {
            name: (base, member)
            for base in reversed(cls.__mro__)
            if base.__module__.startswith("ldapwire.")
            for name, member in self.source_of(base).members.items()
            if name == "__init__" or not name.startswith("_")
        }
        if constructor := self.constructor(cls, members):
            described.set_member("__init__", constructor)
        members.pop("__init__", None)
        if cls.__name__ == "PasswordModifyResponse":  # the one payload that has no OID
            del members["oid"]
        attributes, inherited = {}, {}
        for name, (base, member) in members.items():
            if member.is_attribute:
                attributes[name] = member
            elif base is not cls and id(base) in self.paths:
                link = f"[`{name}`][{self.paths[id(base)]}.{name}]"
                inherited.setdefault(base.__name__, []).append(link)
            else:
                described.set_member(name, self.describe_function(getattr(cls, name), member))
        if issubclass(cls, Mapping):
            inherited["Mapping"] = ["`get`", "`items`", "`keys`", "`values`"]
        self.list_attributes(cls, attributes, described.docstring.parsed)
        described.docstring.parsed += [
            griffe.DocstringSectionText(f"**Methods from `{base}`:** {', '.join(links)}")
            for base, links in inherited.items()
        ]
        return described

    def bases(self, cls):
        """The nearest ones that a user can import."""
        known = [
            base
            for base in cls.__mro__[1:-1]
            if id(base) in self.paths or not base.__module__.startswith("ldapwire.")
        ]
        return [
            self.expression(base.__name__)
            for base in known
            if not any(base in other.__mro__[1:] for other in known)
        ]

    def constructor(self, cls, members):
        if "__init__" in members:
            _, source = members["__init__"]
            if source.parent.name == "Filter":  # whose constructor only says what to use instead
                return None
            annotations = {each.name: (each.annotation, source) for each in source.parameters}
        elif hasattr(cls, "__dataclass_fields__"):
            annotations = {name: (each.annotation, each) for name, (_, each) in members.items()}
        else:
            return None
        return griffe.Function("__init__", parameters=self.parameters(cls, annotations))

    def list_attributes(self, cls, attributes, sections):
        """Fields and properties go in one list, with the words of any `Attributes:` section."""
        words = {}
        for section in list(sections):
            if isinstance(section, griffe.DocstringSectionAttributes):
                words = {each.name: each.description for each in section.value}
                sections.remove(section)
        if issubclass(cls, enum.Enum):
            rows = "".join(f"\n| `{each.name}` | {each.value} |" for each in cls)
            sections.append(griffe.DocstringSectionText(f"| member | value |\n| --- | --- |{rows}"))
            return
        lines = []
        order = [*words, *getattr(cls, "__match_args__", ()), *attributes]
        for name in sorted(attributes, key=order.index):
            member = attributes[name]
            text = words.get(name) or (member.docstring.value if member.docstring else "")
            if name == "oid" and isinstance(getattr(cls, name, None), str):
                code = f'`oid = "{cls.oid}"`'
            else:
                # An error's attributes are its constructor's arguments.
                written = member.annotation or member.parent["__init__"].parameters[name].annotation
                held = self.annotation(written, member, held=True)
                code = f"<code>{name}: {self.linked_type(held)}</code>"
            lines.append(f"- {code} {self.link(' '.join(text.split()))}")
        if lines:
            sections.append(griffe.DocstringSectionText("\n".join(["**Attributes:**\n", *lines])))

    def linked_type(self, annotation):
        def linked(found):
            return f"[{found[0]}][{self.names[found[0]]}]" if found[0] in self.names else found[0]

        return re.sub(r"\w+", linked, str(annotation).replace("[", "&#91;").replace("]", "&#93;"))

    def parameters(self, function, annotations):
        return griffe.Parameters(
            *(
                griffe.Parameter(
                    name,
                    kind=griffe.ParameterKind[each.kind.name.lower()],
                    annotation=self.annotation(*annotations[name]),
                    default=None if each.default is each.empty else self.default(each.default),
                )
                for name, each in inspect.signature(function).parameters.items()
                if name != "self"
            )
        )

    def default(self, value):
        if isinstance(value, enum.Enum):
            return f"{type(value).__name__}.{value.name}"
        if id(value) in self.paths:
            return self.expression(self.paths[id(value)].rpartition(".")[2])
        is_usual_limits = value == self.values["ldapwire.Limits"]()
        return self.expression("Limits()" if is_usual_limits else repr(value))

    def annotation(self, written, source, *, held=False):
        if written is None:
            return None
        text = ast.unparse(Expansion(source.module, held).of(written))
        return self.expression(text)

    def expression(self, text):
        """Its public names become links."""
        return griffe.get_expression(_parsed(text), self.scope, parse_strings=False)

    def docstring(self, source):
        """Examples are fenced, and public names become links."""
        if not source.docstring:
            raise ValueError(f"{source.path} is public, and has no docstring")
        paragraphs = [
            f"```pycon\n{each.replace('<BLANKLINE>', '')}\n```"
            if each.startswith(">>> ")
            else self.link(each)
            for each in source.docstring.value.split("\n\n")
        ]
        return griffe.Docstring("\n\n".join(paragraphs), parser="google")

    def link(self, text):
        def linked(found):
            for home in (self.module.path, "ldapwire"):
                path = f"{home}.{found[1]}"
                owner, _, member = path.rpartition(".")
                is_method = inspect.isroutine(getattr(self.values.get(owner), member, None))
                if (path in self.values or is_method) and path != self.path:
                    return f"[{found[0]}][{path}]"
            return found[0]

        return re.sub(r"`(?:ldapwire\.)?([\w.]+)`", linked, text)


class Expansion(ast.NodeTransformer):
    """Writes out the aliases in an annotation.

    `Converted[Held, Taken]` becomes what a field holds, or else what its constructor takes.
    """

    def __init__(self, module, held, item=None):
        self.module, self.held, self.item = module, held, item

    def of(self, written):
        return self.visit(_parsed(str(written)))

    def alias(self, name):
        found = self.module.members.get(name)
        while found is not None and found.is_alias:
            is_ours = found.target_path.startswith("ldapwire.")
            found = self.module.modules_collection[found.target_path] if is_ours else None
        if found is not None and found.is_attribute and found.value is not None:
            return found
        return None

    def visit_Name(self, node):
        if node.id in STAND_INS:
            return _parsed(STAND_INS[node.id])
        if node.id == "_Held":
            return self.item
        alias = self.alias(node.id)
        return Expansion(alias.module, self.held).of(alias.value) if alias else node

    def visit_Attribute(self, node):
        """As in `tlv.BytesLike`."""
        home = self.module.resolve(ast.unparse(node.value))
        if not home.startswith("ldapwire."):
            return node
        return Expansion(self.module.modules_collection[home], self.held).of(node.attr)

    def visit_Subscript(self, node):
        name = ast.unparse(node.value)
        if name in STAND_INS:
            return self.visit(node.value)
        if name == "Converted":
            return self.visit(node.slice.elts[0 if self.held else 1])
        if name == "ClassVar":
            return self.visit(node.slice)
        if name == "Literal":
            options = getattr(node.slice, "elts", [node.slice])
            flat = [ast.unparse(self.visit(each)) for each in options]
            inner = [re.sub(r"^Literal\[(.*)\]$", r"\1", each) for each in flat]
            return _parsed(f"Literal[{', '.join(inner)}]")
        if alias := self.alias(name):
            return Expansion(alias.module, self.held, self.visit(node.slice)).of(alias.value)
        return self.generic_visit(node)

    def visit_BinOp(self, node):
        """A union is flat, with each type once."""
        types = [*_options(self.visit(node.left)), *_options(self.visit(node.right))]
        return _parsed(" | ".join(dict.fromkeys(types)))


def _parsed(text):
    return ast.parse(text, mode="eval").body


def _options(node):
    if isinstance(node, ast.BinOp):
        return [*_options(node.left), *_options(node.right)]
    return [ast.unparse(node)]


def components(spec):
    """The names by which pyasn1 gives the parts of a SEQUENCE or a CHOICE."""
    names = [f"`{each.name}`" for each in getattr(spec.componentType, "namedTypes", ())]
    return [griffe.DocstringSectionText(f"**Components:** {', '.join(names)}")] if names else []
