"""The bridge through which unmodified C programs and libraries reach the layer."""
