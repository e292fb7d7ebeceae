import pytest

from legacyarrays.glsl.preprocessor import SOURCE_BYTES, preprocess
from legacyarrays.glsl.tokens import NESTING, ShaderError, joined

OFFERED = ("GL_ARB_one", "GL_ARB_two")


def run(source):
    return preprocess(source, OFFERED)


def words(source):
    return " ".join(token.text for token in run(source).tokens)


def places(source):
    return [(token.text, token.string, token.line) for token in run(source).tokens]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a<<=b>>c++ + ++d^^e!=1.e-3f*.5-0xE+1", "a <<= b >> c ++ + ++ d ^^ e != 1.e-3f * .5 - 0xE + 1"),
        ("gl_Frag\\\nCo\\\r\nlor +\\\n= 1", "gl_FragColor += 1"),
        ("#def\\\nine F\\\n(x) \\\n x\nF(1)", "1"),
        ("a // b \\\n c\nd /\\\n* e *\\\n/ f", "a d f"),
        ("a/**/b /*/ \xff // */ c // /*\nd", "a b c d"),
        ("/* \n */ # /* \n */ define A 1 /* \n */ 2\nA", "1 2"),
        ("\xef\xbb\xbf#version 120\n#\na\0 \xff", "a"),
        ("#if 0\nJos\xe9's \"text\n#what\n#error\n#if (\n#else\nb\n#endif\n#version\n#endif\na", "a"),
        ("#define A B\n#define B 1\nA\n#undef B\nA", "1 B"),
        ("#define A A B\n#define B A\nA", "A A"),
        ("#define A (x)\n#define F() 1\nA F() F + F\n(\n)", "( x ) 1 F + 1"),
        ("#define F(x, y) y x\nF((a, b), F(c, d)) F(,)", "d c ( a , b )"),
        ("#define F(x) x G\n#define G(x) F(x)\nF(1)(2)", "1 2 G"),
        ("#define F(x) x\n#define A F(A)\nF(A) F(F)(1)", "A F ( 1 )"),
        ("#define F(x) x\nF(\n#ifdef F\na\n#else\nb\n#endif\n)", "a"),
        ("#define C(x, y) x ## y\n#define D(x, y) C(x, y)\n#define N 3\nC(vec, N) D(vec, N)", "vecN vec3"),
        ("#define C(x, y, z) a x##y##z\nC(,,) C(b,,c) C(,d,) C(e f,1,g h) C(<,<,=)", "a a bc a d a e f1g h a <<="),
        ("#define C(x) x##.y\n#define AB 1\n#define P A##B\nC(v) P", "v . y 1"),
        ("#define A 1 + 2\n#define A 1+2\n#undef B\nA", "1 + 2"),
        ("#define L __LINE__\n__VERSION__ __FILE__\nL\n#line 7 3\n__LINE__ __FILE__", "110 0 3 8 3"),
        ("#if 0\na\n#elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif", "b"),
        ("#undef __VERSION__\n#define __VERSION__ 100\n__VERSION__", "100"),
        ("#ifndef A junk\na\n#else junk\nb\n#endif junk", "a"),
        ("GL_ARB_one GL_ARB_other GL_ES GL_core_profile", "1 GL_ARB_other GL_ES GL_core_profile"),
        ("#version 150\nGL_core_profile GL_compatibility_profile", "1 GL_compatibility_profile"),
        ("#version 330 compatibility\nGL_core_profile GL_compatibility_profile", "GL_core_profile 1"),
        ("#version 100\nGL_ES GL_FRAGMENT_PRECISION_HIGH __VERSION__", "1 1 100"),
    ],
)
def test_text(source, expected):
    assert words(source) == expected


@pytest.mark.parametrize(
    "condition",
    [
        "1 + 2 * 3 == 7 && (1 + 2) * 3 == 9 && 8 - 2 - 1 == 5",
        "-7 / 2 == -3 && -7 % 2 == -1",
        "010 == 8 && 0x1F == 31u",
        "(1 << 4 | 3 & ~1 ^ 1) == 19 && -8 >> 1 == -4",
        "1 << 63 < 0 && 2 >= 2 && !(2 > 2) && 1 != +2",
        "1 || 1 / 0",
        "!(0 && 1 % 0)",
        "defined A && defined(F) && !defined B && defined __LINE__",
        "HAS_A && F(A) == 2 && UNKNOWN == 0",
    ],
)
def test_conditions(condition):
    macros = "#define A 2\n#define F(x) x\n#define HAS_A defined(A)\n"
    assert words(f"{macros}#if {condition}\na\n#endif\n#if !({condition})\nb\n#endif") == "a"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("\n/* a", r"0:2\(1\): error: the comment"),
        ("#line 4 2\n#error no  caf\xe9", r"2:5\(1\): error: #error no  caf\?"),
        ("caf\xe9", "0xE9"),
        ("#define TEXT(x) #x", "operator #"),
        ("#define F(x) x\nF(#) define A", "0x23"),
        ("#include <a>", "not a known directive"),
        ("## define A", "not a known directive"),
        ("a\n#version 120", "before everything"),
        ("#version 120\n#version 120", "before everything"),
        ("#version 125", "not a known version"),
        ("#version 150 es", "not a known version"),
        ("#if 1", "no #endif"),
        ("#endif", "no #if"),
        ("#if 1\n#else\n#elif 1\n#endif", "after #else"),
        ("#if\n#endif", "incomplete"),
        ("#if 1 2\n#endif", "'2' is unexpected"),
        ("#if 1.0\n#endif", "'1.0' is unexpected"),
        ("#if 1 / 0\n#endif", "division by zero"),
        ("#if defined(\n#endif", "name of a macro"),
        ("#version 100\n#if A\n#endif", "'A' is unexpected"),
        ("#ifdef 1\n#endif", "name of a macro"),
        ("#define GL_mine", "reserved"),
        ("#undef __LINE__", "reserved"),
        ("#define A 1\n#define A 2", "already defined"),
        ("#define F(a, a)", "two parameters"),
        ("#define F(a,)", "must be names"),
        ("#define F(a", "must be names"),
        ("#define F(a) a\nF(1, 2)", "takes 1 arguments, not 2"),
        ("#define F(a) a\nF(1", "no closing bracket"),
        ("#define A a ##\nA", "either end"),
        ("#line -1", "takes numbers"),
        ("#extension GL_ARB_other : require", "not supported"),
        ("#extension all : enable", "cannot enable all"),
        ("#extension GL_ARB_one : on", "takes a name"),
    ],
)
def test_errors(source, message):
    with pytest.raises(ShaderError, match=message):
        run(source)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        pytest.param(" " * (SOURCE_BYTES + 1), "the limit is", id="size"),
        pytest.param("#define F(x) x x\n" + "F(" * 40 + "long_name" * 9 + ")" * 40, "expand to more", id="doubling"),
        pytest.param("#define C(x) x##x\n#define F(x) C(x)\n" + "F(" * 40 + "a" + ")" * 40, "expand to", id="pasting"),
        pytest.param("#define F(x) x\n" + "F(" * 500 + ")" * 500, f"nest {NESTING} deep", id="calls"),
        pytest.param("#if " + "(" * 5000, f"nest {NESTING} deep", id="brackets"),
        pytest.param("#if " + "!" * 5000, f"nest {NESTING} deep", id="operators"),
        pytest.param("#if " + "9" * 5000, "unexpected", id="digits"),
    ],
)
def test_limits(source, message):
    with pytest.raises(ShaderError, match=message):
        run(source)


def test_chains_of_macros_and_of_conditionals_have_no_limit_of_their_own():
    chain = "".join(f"#define M{number} M{number + 1}\n" for number in range(3000))
    assert words(chain + "#if 1\n" * 3000 + "M0\n" + "#endif\n" * 3000) == "M3000"


def test_expansion_merges_no_neighbours():
    text = joined(run("#define MINUS -\n#define NONE\n#define F(x) x\n-MINUS-NONE-F(/)*F(a)F(b)").tokens)
    assert text.split() == ["-", "-", "-", "-", "/", "*", "a", "b"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\n\r"])
def test_tokens_keep_their_lines(end):
    source = "a /*\n\n*/ b\\\nc d\n#define F(x) \\\n x\nF(\ne) f".replace("\n", end)
    assert places(source) == [("a", 0, 1), ("bc", 0, 3), ("d", 0, 4), ("e", 0, 7), ("f", 0, 8)]


@pytest.mark.parametrize(("version", "line"), [("110", 21), ("150", 21), ("330", 20), ("100", 20)])
def test_line_numbers_follow_the_version(version, line):
    source = f'#version {version}\n#define N 10\n#line (N + N) 4\na\n#line 20 "file.glsl"\nb'
    assert places(source) == [("a", 4, line), ("b", 4, line)]
    assert joined(run(source).tokens) == f"\n#line {line} 4\n a b\n"


def test_extensions():
    def enabled(*lines):
        return run("\n".join(f"#extension {line}" if ":" in line else line for line in lines)).extensions

    assert enabled("GL_ARB_one : require", "#if 0", "GL_ARB_two : enable", "#endif") == {"GL_ARB_one": "require"}
    assert enabled("all : warn", "GL_ARB_one : disable") == {"GL_ARB_two": "warn"}
    assert enabled("GL_ARB_one : enable", "all : disable") == {}
    assert enabled("a", "GL_ARB_one : enable", "b", "GL_ARB_one : disable") == {"GL_ARB_one": "enable"}
    unknown = run("\n#extension GL_ARB_other : enable")
    assert (unknown.extensions, unknown.warnings) == ({}, ("0:2(1): warning: 'GL_ARB_other' is not supported",))


def test_an_unlisted_extension_has_its_macro_only_once_it_is_named():
    shader = preprocess("#extension all : warn\nGL_a\n#extension GL_a : require\nGL_a GL_b", (), ("GL_a", "GL_b"))
    assert [token.text for token in shader.tokens] == ["GL_a", "1", "GL_b"]
    assert shader.extensions == {"GL_a": "require"}


def test_pragmas():
    pragmas = "#pragma STDGL invariant ( all )\n#pragma optionNV(fastmath on) \xe9\n#pragma optimize(off)"
    assert run("#version 120\n" + pragmas).pragmas == ("STDGL invariant(all)", "optimize(off)")
    assert run(pragmas).pragmas == ("optimize(off)",)
