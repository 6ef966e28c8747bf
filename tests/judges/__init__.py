"""Tools that are large to install. `python -m tests.judges` records what they print."""
