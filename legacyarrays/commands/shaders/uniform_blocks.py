"""The uniform blocks of a program."""
