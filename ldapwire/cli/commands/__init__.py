"""One module for each command group: its arguments, and the calls that they lead to."""
