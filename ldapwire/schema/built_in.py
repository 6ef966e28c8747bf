"""Makes the elements of the built-in registries from their tables.

The constructors' checks would slow down start-up, so a test makes them.
"""

from collections.abc import Callable, Iterable, Iterator

from ldapwire.schema import active_directory, directory_classes, directory_types, tables
from ldapwire.schema.attribute_types import AttributeType, Naming
from ldapwire.schema.elements import ACTIVE_DIRECTORY
from ldapwire.schema.object_classes import ObjectClass


def directory_attribute_types() -> Iterator[AttributeType]:
    for fields in tables.type_fields(directory_types.TYPES):
        naming = Naming(key=fields["names"][0].lower(), rule="caseIgnoreMatch")
        as_text = {"string_type": "DirectoryString", "_naming": naming}
        yield AttributeType._unchecked(fields | as_text)
    for fields in tables.type_fields(directory_types.LATE_TYPES):
        yield AttributeType._unchecked(fields | {"_naming": Naming(is_known=False)})


def directory_object_classes(types: list[AttributeType]) -> Iterator[ObjectClass]:
    """Those of Active Directory keep only what the default registry has."""
    rows = list(tables.class_fields(directory_classes.CLASSES))
    wanted = directory_classes.ACTIVE_DIRECTORY_CLASSES.split()
    classes = {*wanted, *(row["names"][0] for row in rows)}
    names = {name.lower() for known in types for name in known.names}
    for row in tables.class_fields(active_directory.CLASSES):
        if row["names"][0] in wanted:
            row["superiors"] = tuple(n if n in classes else "top" for n in row["superiors"])
            for field in ("must", "may"):
                row[field] = tuple(name for name in row[field] if name.lower() in names)
            rows.append(row)
    return map(ObjectClass._unchecked, rows)


def slapd_elements(default: Iterable[object]) -> Iterator[AttributeType | ObjectClass]:
    types = directory_types.SLAPD_TYPES.lower().split()
    classes = directory_classes.SLAPD_CLASSES.lower().split()
    for known in default:
        if isinstance(known, AttributeType) and known.name.lower() in types:
            yield known._replace(_naming=Naming())
        elif isinstance(known, ObjectClass) and known.name.lower() in classes:
            yield known


def active_directory_elements(
    standard: Callable[[str], AttributeType | None],
) -> Iterator[AttributeType | ObjectClass]:
    """`standard` knows how a type is encoded in a certificate."""
    marked = {"extensions": (ACTIVE_DIRECTORY,)}
    for fields in tables.type_fields(active_directory.TYPES):
        if (known := standard(fields["oid"])) and known.string_type:
            fields["string_type"] = known.string_type
        yield AttributeType._unchecked(fields | marked)
    for fields in tables.class_fields(active_directory.CLASSES):
        yield ObjectClass._unchecked(fields | marked)
