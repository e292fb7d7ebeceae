"""Random programs, whole and damaged. Only the translator's own error comes out, and what it accepts compiles."""

import random
import re

import pytest

from legacyarrays.assembly import instructions
from legacyarrays.assembly.errors import AssemblyError
from legacyarrays.assembly.translator import translate
from support.assembly import FRAGMENT, VERTEX, load, whole

DECLARATIONS = """TEMP t, main; ALIAS u = t; OUTPUT o = result.color; PARAM k = { -1e99, .5 };
PARAM p[] = { program.env[2..5], 1, {2, 3}, state.matrix.program[1].invtrans, program.local[7], -4 };"""
SOURCES = [
    "t", "u", "main", "k", "p[7]", "1e-60", "{3, -4}", "program.local[9]", "state.light[7].half", "state.fog.params",
    "state.matrix.texture[3].inverse.row[2]", "state.lightprod[1].back.diffuse",
]  # fmt: skip
OWN_SOURCES = {
    VERTEX: ["vertex.normal", "vertex.attrib[0]", "vertex.attrib[7]", "vertex.fogcoord", "p[a.x]", "p[a.x - 3]"],
    FRAGMENT: ["fragment.position", "fragment.color.secondary", "fragment.texcoord[7]", "state.depth.range"],
}
RESULTS = {
    VERTEX: ["result.pointsize", "result.fogcoord", "result.texcoord[5]", "result.color.back.secondary"],
    FRAGMENT: ["result.depth"],
}
ODD_TOKENS = ["\0", "\xff", "..", "{" * 2000, "-" * 2000, "9" * 5000, "1e", "#", "END", "$", "2D", "[", "0", "."]


def instruction(chance, target, textures):
    name = chance.choice(list(instructions.VERTEX_OPCODES if target == VERTEX else instructions.FRAGMENT_OPCODES))
    written = chance.choice(["t", "main", "o", *RESULTS[target]]) + chance.choice(["", ".x", ".yw", ".xyz"])
    parts = {"KIL": [], "ARL": ["a.x"]}.get(name, [written])
    for letter in instructions.OPCODES[name].operands:
        source, sign = chance.choice(SOURCES + OWN_SOURCES[target]), chance.choice(["", "-", "+"])
        unit = chance.randrange(len(textures))
        forms = {
            "v": sign + source + chance.choice(["", ".y", ".wzxx"]),
            "s": f"{sign}{source}.{chance.choice('xyzw')}",
            "x": f"{source}, -0, {sign}w, 1, x",
            "t": f"texture[{unit}], {textures[unit]}",
        }
        parts.append(forms[letter])
    saturates = target == FRAGMENT and name != "KIL" and chance.random() < 0.3
    return f"{name}{'_SAT' * saturates} {', '.join(parts)};"


def body(chance, target):
    if target == VERTEX:
        start = chance.choice(["", "OPTION ARB_position_invariant;"]) + "ADDRESS a;"
    else:
        options = [instructions.SHADOW, *chance.sample(sorted(instructions.FRAGMENT_OPTIONS), 1)]
        start = "".join(f"OPTION {each};" for each in options)
    textures = chance.sample(list(instructions.TEXTURE_TARGETS), 4)
    return start + DECLARATIONS + "\n".join(instruction(chance, target, textures) for _ in range(12))


def damaged(chance, text):
    tokens = re.findall(r"\w+|\W", text)
    for _ in range(chance.randint(1, 2)):
        at = chance.randrange(len(tokens))
        tokens[at : at + chance.randint(0, 2)] = chance.choices(chance.choice([tokens, ODD_TOKENS]), k=at % 2)
    return "".join(tokens)


@pytest.mark.parametrize("target", [VERTEX, FRAGMENT])
@pytest.mark.parametrize("seed", range(3))
def test_valid_programs_load(context, target, seed):
    chance = random.Random(seed)
    for _ in range(10):
        load(target, body(chance, target))


@pytest.mark.parametrize("target", [VERTEX, FRAGMENT])
@pytest.mark.parametrize("seed", range(3, 6))
def test_damaged_programs_are_refused_or_load(context, target, seed):
    chance, accepted = random.Random(seed), 0
    for _ in range(134):
        text = damaged(chance, body(chance, target))
        try:
            translate(whole(target, text), target, 16)
        except AssemblyError as error:
            assert 0 <= error.position <= len(whole(target, text)) and len(error.reason) < 300
        else:
            load(target, text)
            accepted += 1
    assert 0 < accepted < 67
