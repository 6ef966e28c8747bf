"""What `ldapwire capture` prints."""
