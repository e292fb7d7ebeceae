"""Loads assembly programs, on the layer or on Mesa."""

from legacyarrays.gl import *

VERTEX, FRAGMENT = GL_VERTEX_PROGRAM_ARB, GL_FRAGMENT_PROGRAM_ARB
INVARIANT = "OPTION ARB_position_invariant;"


def whole(target, body):
    return f"!!ARB{'vp' if target == VERTEX else 'fp'}1.0\n{body}\nEND"


def load(target, body):
    text = whole(target, body).encode("latin-1")
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, len(text), text)


def use(target, body):
    name = glGenProgramsARB(1)
    glBindProgramARB(target, name)
    load(target, body)
    glEnable(target)
    return name
