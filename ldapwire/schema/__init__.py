"""Attribute types, their matching rules, and the files that define them."""
