"""Writes the loops of command_recipes.py as Python and as C."""

import ast
import re
import textwrap

import numpy as np

import command_recipes_gl3  # noqa: F401
from command_recipes import ARRAYS, DEFAULTS, ONCE, PHRASES, RECIPES, RESET
from legacyarrays.spec.patterns import expand
from legacyarrays.spec.registry import GL, prototype

_DEFAULTS = {name: ast.parse(value).body[0].value for names, value in DEFAULTS.items() for name in names.split()}
_FENCE = "fence"  # the one variable that is not a GLuint
# Parameters that PyOpenGL infers. It also returns outputs, except for the commands in _OUTPUT_IS_PASSED.
_PYTHON_OMITS = {
    f"gl{name}": omitted.split()
    for patterns, omitted in {
        "Map{1,2}{f,d}": "stride order ustride uorder vstride vorder",
        "CallLists": "n type",
        "ShaderSource": "count length",
        "DeleteTextures AreTexturesResident": "n",
        "CompressedTex{,Sub}Image2D": "imageSize",
        "Get{Program,Shader}InfoLog GetShaderSource GetActive{Attrib,Uniform}": "bufSize",
        "GetInfoLogARB GetAttached{Shaders,ObjectsARB}": "maxLength maxCount",
    }.items()
    for name in expand(patterns)
}
_OUTPUT_IS_PASSED = frozenset(
    expand(
        "glGetUniform{f,i,ui}v glGetCompressedTexImage glGetMap{f,i,d}v glGetBufferPointerv"
        " glGetActiveUniform{Name,BlockName,Blockiv,siv} glGetUniformIndices glGetTransformFeedbackVarying glGetSynciv"
        " glGetObject{,Ptr}Label glGetDebugMessageLog glGetProgramStringARB glGetVertexAttribI{i,ui}v"
    )
)


def _value(node, turn):
    """A number, a name, text as bytes, None, or a list of those."""
    match node:
        case ast.BinOp(op=ast.BitOr()):
            return _value((node.left, node.right)[turn], turn)
        case ast.BinOp(op=ast.Add()):
            return f"{_value(node.left, turn)} | {_value(node.right, turn)}"
        case ast.List():
            return [_value(each, turn) for each in node.elts]
        case ast.Name():
            return f"GL_{node.id.lstrip('_')}" if hasattr(GL, node.id) else node.id
    value = ast.literal_eval(node)
    return value.encode() if isinstance(value, str) else value


def _typed(value, letter):
    if isinstance(value, list):
        return [_typed(each, letter) for each in value]
    if not isinstance(value, int | float):
        return value
    if letter in "fd":
        return float(value)
    return int(value * np.iinfo(letter).max) if isinstance(value, float) else value


def _fitted(name, values, turn):
    """Yields each parameter of the command, with its value."""
    for parameter in prototype(name).parameters:
        if parameter.output:
            yield parameter, None
            continue
        values = values or [_value(_DEFAULTS[parameter.name], turn)]
        whole = values[0] is None or isinstance(values[0], list | bytes) or values[0] in (*ARRAYS, _FENCE)
        if parameter.pointer and not whole:
            count = parameter.length or len(values)
            yield parameter, _typed(values[:count], parameter.letter)
        else:
            count = 1
            yield parameter, _typed(values[0], parameter.letter)
        values = values[count:]


class Python:
    def value(self, value):
        if isinstance(value, list):
            return f"({''.join(f'{self.value(each)}, ' for each in value)})"
        return value if isinstance(value, str) else repr(value)

    def call(self, name, arguments, result):
        words = []
        for parameter, value in arguments:
            # PyOpenGL accepts only ctypes objects for 64-bit outputs and for the debug callback.
            if parameter.output and parameter.letter in ("q", "Q") and name != "glGetInteger64v":
                words.append(f"{parameter.c_type.strip('*')}s")
            elif parameter.c_type == "GLDEBUGPROC":
                words.append("GLDEBUGPROC()")
            elif parameter.output and name in _OUTPUT_IS_PASSED:
                words.append(f"scratch.view('{parameter.letter or 'B'}')")
            elif parameter.letter == "P" and isinstance(value, list):
                words.append(f"addresses{self.value(value)}")
            elif parameter.letter == "P" and name != "glShaderSource":
                words.append(f"strings({value!r})")
            elif not parameter.output and parameter.name not in _PYTHON_OMITS.get(name, ()):
                words.append(self.value(value))
        return f"{result} = " * bool(result) + f"{name}({', '.join(words)})" + "[0]" * (name == "glGenQueries")

    def function(self, name, once, repeated):
        assigned = {line.split()[0] for line in once + repeated if " = " in line.partition("(")[0]}
        lines = [f"global {each}" for each in sorted(assigned)] + once
        lines += ["for _ in range(count):", *(f"    {line}" for line in repeated)] * bool(repeated)
        return f"def {name}(count):\n" + textwrap.indent("\n".join(lines), "    ")

    def file(self, functions, names):
        arrays = [f"{name} = numpy.array({each.tolist()}, '{each.dtype}')" for name, each in ARRAYS.items()]
        return "\n".join([*arrays, *functions, f"STEPS = [{', '.join(names)}]\n"])


class C:
    def value(self, value, c_type=""):
        if isinstance(value, list):
            items = ", ".join(map(self.value, np.ravel(np.array(value, object))))
            return f"({c_type.removesuffix('*')}[]){{{items}}}"
        if isinstance(value, bytes):
            text = '"' + value.decode().replace("\n", "\\n") + '"'
            return f"(const char *[]){{{text}}}" if c_type.count("*") > 1 else text
        return "NULL" if value is None else str(value)

    def call(self, name, arguments, result):
        output = f"&{result}" if result else "(void *)scratch"
        words = [output if each.output else self.value(value, each.c_type) for each, value in arguments]
        return f"{result} = " * bool(result and output not in words) + f"{name}({', '.join(words)});"

    def function(self, name, once, repeated):
        return "\n".join([f"static void {name}(long count) {{", *once, "while (count--) {", *repeated, "}}"])

    def file(self, functions, names):
        types = {"float32": "GLfloat", "uint8": "GLubyte", "uint16": "GLushort"}
        arrays = [
            f"static const {types[each.dtype.name]} {name}[] = {{{', '.join(map(str, each.ravel()))}}};"
            for name, each in ARRAYS.items()
        ]
        variables = sorted(set(re.findall(r"(?m)(?:^(?=\w+ = )|&)(\w+)", "\n".join(functions))) - {_FENCE})
        steps = f"static void (*const steps[])(long) = {{{', '.join(names)}}};\n"
        return "\n".join([*arrays, f"static GLuint {', '.join(variables)};", f"GLsync {_FENCE};", *functions, steps])


def _lines(language, text, command="", turn=0):
    if digit := re.search(r"\d", command):
        text = text.replace("#", digit[0])
    for statement in ast.parse(text.strip()).body:
        result = statement.targets[0].id if isinstance(statement, ast.Assign) else ""
        match statement.value:
            case ast.Name(id=word) if result:
                yield f"{result} = {word};"
            case ast.Name(id=phrase):
                yield from _lines(language, PHRASES[phrase], turn=turn)
            case ast.Call(func=ast.Name(id=word), args=arguments):
                name = command if word == "IT" else f"gl{word}"
                values = [_value(each, turn) for each in arguments]
                yield language.call(name, list(_fitted(name, values, turn)), result)


TURNS_IN_A_LOOP = 2


def source(language, commands):
    """Step 0 makes the shared objects, and step 1 resets the state. Each command then has its set-up and its loop."""
    steps = [([*_lines(language, ONCE)], []), ([*_lines(language, RESET)], [])]
    for command in commands:
        loop, set_up = RECIPES[command]
        steps.append(([*_lines(language, set_up or "GetError()", command)], []))
        steps.append(([], [line for turn in range(TURNS_IN_A_LOOP) for line in _lines(language, loop, command, turn)]))
    names = [f"step_{number}" for number in range(len(steps))]
    return language.file([language.function(name, *step) for name, step in zip(names, steps, strict=True)], names)
