"""The only code that touches the GPU. Work is queued in order, and sent at a flush."""
