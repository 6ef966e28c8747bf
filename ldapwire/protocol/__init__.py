"""LDAP messages, without I/O. The public names are exported by `ldapwire`."""
