"""OpenGL's state as plain data, with the tables behind the queries and the attribute stacks."""
