"""Messages to operations: each with its request, its responses and its user."""
