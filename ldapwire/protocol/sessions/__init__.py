"""The two ends of a connection, without I/O."""
