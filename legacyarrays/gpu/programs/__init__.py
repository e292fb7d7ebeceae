"""Programs on the driver: the layer's own, and those that a program links."""
