"""Where PyOpenGL's functions depart from the C prototypes, a module a subject. The C forms keep working too."""
