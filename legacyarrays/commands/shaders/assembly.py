"""ARB_vertex_program and ARB_fragment_program: their names, text and queries."""
