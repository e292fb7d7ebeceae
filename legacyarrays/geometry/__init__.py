"""Arithmetic on vertices, matrices and pixels. It uses numpy alone, and knows nothing of a context."""
