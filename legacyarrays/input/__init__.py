"""Keys and pointer movements that a test or a file gives to a program."""
