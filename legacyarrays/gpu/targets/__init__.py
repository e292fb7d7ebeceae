"""What a context can draw into."""
