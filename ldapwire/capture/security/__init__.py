"""The layers that protect LDAP: SASL buffers, TLS and Kerberos, and the keys that open them."""
