"""Names and numbers that every layer agrees on. Nothing here needs numpy or the rest of the package."""
