"""What the translator refuses and where, what it counts, and what it declares."""

import re

import pytest

from legacyarrays.assembly import limits
from legacyarrays.assembly.errors import AssemblyError
from legacyarrays.assembly.translator import translate
from support.assembly import FRAGMENT, INVARIANT, VERTEX, whole

ADDRESSED = "TEMP t; ADDRESS a; PARAM p[] = { program.env[0..3] };"
# An @ stands where the error must be.
REFUSED_BY_BOTH = {
    "TEMP t; MOV t, t @MOV": "expected ';'",
    "END @TEMP t;": "nothing after END",
    "TEMP t, @t;": "declared already",
    "TEMP @MOV;": "reserved",
    "TEMP @state;": "reserved",
    "TEMP @2D;": "a name",
    "TEMP t; MOV t, @u;": "'u' has not been declared",
    "ALIAS u = @u;": "not been declared",
    "TEMP t; MOV t.@yx, t;": "mask",
    "TEMP t; MOV t, t.@xy;": "one or four",
    "TEMP t; MOV t, t.@xyba;": "one or four",
    "TEMP t; RCP t, t@;": "one component",
    "TEMP t; RCP t, t.@xxxx;": "one letter",
    "TEMP t; MOV t, @result.color;": "found a result",
    "PARAM p = 1; MOV @p, p;": "found a constant",
    "MOV @program.env[0], 1;": "found a parameter",
    "TEMP t; MOV t, t@[0];": "only an array",
    "PARAM p[@3] = { 1, 2 };": "length is 3, but 2",
    "PARAM p[@0] = { 1 };": "between 1 and",
    "PARAM p[] = { 1, 2 }; MOV result.color, p[@2];": "between 0 and 1",
    "PARAM p[] = { 1, 2 }; MOV result.color, p@;": r"expected '\['",
    "PARAM p[] = { program.env[3..@2] };": "between 3 and",
    "PARAM p[] = { state.light[0@..1].half };": "expected ']'",
    "PARAM p = program.env[0@..1];": "expected ']'",
    "PARAM p = program.env@;": "an index after program.env",
    "PARAM p = state.matrix.mvp@;": "one row",
    "PARAM p = state.matrix.modelview[@1].row[0];": "between 0 and 0",
    "PARAM p = state.light[@8].half;": "between 0 and 7",
    "PARAM p = state.light[@1.0].half;": "whole number",
    "PARAM p = state.fog.@colour;": r"state.fog \(color, params\)",
    "PARAM p = {1, 2, 3, 4@, 5};": "expected '}'",
    f"PARAM p = program.local[@{'9' * 5000}];": "must lie between",
    "TEMP t; SWZ t, t, 0, 1, @2, x;": "0, 1 or one letter",
    "TEMP t; @OPTION ARB_fog_exp;": "before all other",
    "OPTION @NV_vertex_program2;": "not an option",
    "TEMP t@\xe9;": r"found '\\xe9'",
    "TEMP t; @\0": r"found '\\x00'",
}
REFUSED = {
    VERTEX: {
        INVARIANT + "OUTPUT o = result.position; MOV @o, 1;": "cannot write result.position",
        "ATTRIB n = vertex.normal; ATTRIB g = @vertex.attrib[2];": "both bound",
        "ATTRIB g = vertex.attrib[0]; ATTRIB p = @vertex.position;": "both bound",
        "ATTRIB g = vertex.attrib[11]; MOV result.color, @vertex.texcoord[3];": "both bound",
        "ATTRIB w = vertex.@weight;": "after vertex",
        "PARAM p = state.@texenv.color;": "after state",
        "TEMP t; MOV t, t.@rgba;": "of xyzw",
        "TEMP t; @MOV_SAT t, t;": "instruction",
        ADDRESSED + "ARL @t.x, t.x;": "an address register",
        ADDRESSED + "MOV t, @a;": "found an address register",
        ADDRESSED + "MOV t, p[a.@y];": "expected 'x'",
    },
    FRAGMENT: {
        "OPTION ARB_fog_exp; OPTION @ARB_fog_linear;": "exclude each other",
        "OPTION ARB_precision_hint_nicest; OPTION @ARB_precision_hint_fastest;": "exclude each other",
        "@ADDRESS a;": "instruction",
        "@KIL_SAT 1;": "instruction",
        "PARAM p = state.@point.size;": "after state",
        "MOV result.color@[1], 1;": "expected ','",
        "OPTION ARB_draw_buffers; MOV result.color[@8], 1;": "between 0 and 7",
        "TEMP t; SWZ t, t, r, 1, @z, a;": "of rgba",
        "TEMP t; TEX t, t, texture[@16], 2D;": "between 0 and 15",
        "TEMP t; TEX t, t, texture, @SHADOW2D;": "needs the option",
        "TEMP t; TEX t, t, texture, 2D; TXP t, t, texture[0], @CUBE;": "both as 2D and as CUBE",
    },
}


def translated(target, body):
    return translate(whole(target, body), target, 16)


@pytest.mark.parametrize("target", REFUSED)
def test_errors_have_their_place_and_cause(target):
    for body, cause in (REFUSED_BY_BOTH | REFUSED[target]).items():
        with pytest.raises(AssemblyError) as caught:
            translated(target, body.replace("@", ""))
        assert caught.value.position == whole(target, body).index("@"), body
        assert re.search(cause, caught.value.reason), body


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" !!ARBvp1.0 END", "line 1, column 1: a vertex program must start with !!ARBvp1.0"),
        ("!!ARBfp1.0 END", "line 1, column 1: a vertex program must start with !!ARBvp1.0"),
        ("!!ARBvp1.0\r\n# END\r\n  TEMP", "line 3, column 7: expected a name, and found the end of the text"),
    ],
)
def test_messages(text, message):
    with pytest.raises(AssemblyError) as caught:
        translate(text, VERTEX, 16)
    assert caught.value.describe(text) == message


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (ADDRESSED + "PARAM q[] = { program.env[3] }; ADD t, p[a.x], q[a.x];", "bound twice"),
        ("MOV result.color, 1;" * (limits.INSTRUCTIONS + 1), "4097 instructions"),
        ("".join(f"TEMP t{n};" for n in range(257)), "257 temporaries"),
        ("PARAM p[] = { program.env[0..1023], 1 };", "1025 parameters"),
        ("ADDRESS a, b;", "2 address registers"),
    ],
    ids=range(5),
)
def test_errors_of_the_whole_program_lie_at_its_end(body, cause):
    with pytest.raises(AssemblyError, match=cause) as caught:
        translated(VERTEX, body)
    assert caught.value.position == len(whole(VERTEX, body))


def test_a_short_text_cannot_fill_the_memory():
    with pytest.raises(AssemblyError, match="65536 elements"):
        translated(VERTEX, "PARAM p[] = {" + "program.env[0..1023]," * 10000 + "1 };")


def test_equal_constants_count_once_outside_addressed_arrays():
    body = """ADDRESS a; PARAM one[] = { 1, 1, 2 }; PARAM two[] = { 1, 3, 3.0, state.fog.color };
        PARAM x = {2, 2, 2, 2}; ALIAS y = x; ADD result.color, one[a.x], state.fog.color;"""
    assert translated(VERTEX, body).usage["parameters"] == 5


@pytest.mark.parametrize(
    ("body", "count"),
    [
        ("MOV t, 1;", 1),
        ("TEX t, fragment.color, texture, 2D; TEX u, fragment.color, texture, 2D; ADD t, t, u;", 1),
        ("TEX t, fragment.color, texture, 2D; TEX u, t, texture, 2D; KIL u;", 3),
        ("MOV result.color, t; TEX t, fragment.color, texture, 2D;", 2),
    ],
)
def test_indirections(body, count):
    assert translated(FRAGMENT, "TEMP t, u;" + body).usage["tex_indirections"] == count


def test_uniforms_are_no_longer_than_what_is_read():
    body = "PARAM p[] = { program.local[0..999] }; ADD result.color, p[4], state.matrix.program[2].row[1];"
    declared = re.findall("uniform (.*);", translated(VERTEX, body).glsl)
    assert declared == ["vec4 vertexLocal[5]", "mat4 vertexMatrices[3]"]


def test_names_and_comments_do_not_reach_the_glsl():
    body = "TEMP {0}; PARAM {1}[] = {{ 1, 2 }}; ADDRESS {2}; # {0}\n MOV {0}, {1}[{2}.x + 100];"
    assert translated(VERTEX, body.format("main", "gl_Position", "$")) == translated(VERTEX, body.format(*"abc"))


def test_a_zero_after_the_end_closes_the_text():
    assert translate("!!ARBfp1.0 END\0\xff MOV", FRAGMENT, 16) == translated(FRAGMENT, "")
