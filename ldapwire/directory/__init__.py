"""Entries, and LDIF."""
