"""PyOpenGL's departures from the C prototypes, with a module for each subject. The C forms keep working too."""
