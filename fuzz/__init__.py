"""Coverage-guided fuzzing with atheris: `python -m fuzz`."""
