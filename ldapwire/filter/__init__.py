"""Search filters. The public names are exported by `ldapwire`."""
