"""Tools for leaving legacy OpenGL: mixing it with modern code, taking geometry out, and reporting what is used."""
