"""Pickles of release 0.1 name these two classes here."""

from ldapwire.schema.attribute_types import AttributeType as AttributeType
from ldapwire.schema.registry import Registry as Registry
