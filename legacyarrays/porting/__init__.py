"""Tools for leaving legacy OpenGL: reporting what is used, exporting a frame, and comparing with baselines."""
