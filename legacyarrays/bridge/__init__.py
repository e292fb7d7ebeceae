"""The compiled bridge, through which C code reaches the commands."""
