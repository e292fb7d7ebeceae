"""What a Python under `run` needs before it can load the layer.

The launcher puts this folder on PYTHONPATH. These modules import neither the rest of the package nor any module that
`python` would not have loaded anyway, since the program may have its own of that name.
"""
