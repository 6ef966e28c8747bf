"""Active Directory's values."""
