"""Distinguished names. The public names are exported by `ldapwire`."""
