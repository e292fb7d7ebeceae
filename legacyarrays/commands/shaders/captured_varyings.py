"""The varyings that transform feedback captures."""
