"""Debug messages, their log, and their groups."""

from legacyarrays.binding.messages import make_error
from legacyarrays.commands import results
from legacyarrays.commands.machine import Machine
from legacyarrays.commands.queries import CONSTANTS, GETTERS
from legacyarrays.commands.shaders.shader_objects import c_string
from legacyarrays.commands.table import UPCALLS, command
from legacyarrays.errors import GLError, check_enum, check_not_negative, invalid_operation, invalid_value
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL
from legacyarrays.state import debug
from legacyarrays.state.debug import Group, Message, Rule

_PROGRAMS_SOURCES = (GL.DEBUG_SOURCE_THIRD_PARTY, GL.DEBUG_SOURCE_APPLICATION)
_SOURCES = range(GL.DEBUG_SOURCE_API, GL.DEBUG_SOURCE_OTHER + 1)
_TYPES = (
    *range(GL.DEBUG_TYPE_ERROR, GL.DEBUG_TYPE_OTHER + 1),
    *range(GL.DEBUG_TYPE_MARKER, GL.DEBUG_TYPE_POP_GROUP + 1),
)
_SEVERITIES = (GL.DEBUG_SEVERITY_HIGH, GL.DEBUG_SEVERITY_MEDIUM, GL.DEBUG_SEVERITY_LOW, GL.DEBUG_SEVERITY_NOTIFICATION)

CONSTANTS.update({
    GL.MAX_DEBUG_MESSAGE_LENGTH: debug.MESSAGE_BYTES,
    GL.MAX_DEBUG_LOGGED_MESSAGES: debug.LOGGED_MESSAGES,
    GL.MAX_DEBUG_GROUP_STACK_DEPTH: debug.GROUP_DEPTH,
    GL.MAX_LABEL_LENGTH: debug.LABEL_BYTES,
})  # fmt: skip
GETTERS.update({
    GL.DEBUG_LOGGED_MESSAGES: lambda gl: len(gl.debug.log),
    GL.DEBUG_NEXT_LOGGED_MESSAGE_LENGTH: lambda gl: len(gl.debug.log[0].text) + 1 if gl.debug.log else 0,
    GL.DEBUG_GROUP_STACK_DEPTH: lambda gl: len(gl.debug.groups),
})  # fmt: skip


def given_text(memory: Memory, length: int, what: str, room: int) -> bytes:
    """Reads a string argument. A negative length means that it is NUL-terminated."""
    if length < room:
        text = c_string(memory, what) if length < 0 else memory.view(0, length, what).tobytes()
        if (length := len(text)) < room:
            return text
    raise invalid_value(f"{what} has {length} bytes, and the limit is {room - 1}")


def _core_error(gl: Machine, code: int, call: memoryview, text: memoryview) -> None:
    gl.report_error(make_error(code, bytes(text), str(call, "utf-8"), False))


UPCALLS.update(debug_error=_core_error, report_error=Machine.report_error)


@command("glDebugMessageCallback", listed=False)
def set_callback(gl: Machine, callback: int, parameter: Memory) -> None:
    gl.debug.pointers.update({GL.DEBUG_CALLBACK_FUNCTION: callback, GL.DEBUG_CALLBACK_USER_PARAM: parameter.address})


@command("glDebugMessageControl", listed=False)
def control(gl: Machine, source: int, kind: int, severity: int, count: int, ids: Memory, enabled: int) -> None:
    check_enum("debug source", source, (*_SOURCES, GL.DONT_CARE))
    check_enum("debug type", kind, (*_TYPES, GL.DONT_CARE))
    check_enum("debug severity", severity, (*_SEVERITIES, GL.DONT_CARE))
    check_not_negative(count=count)
    if count and (GL.DONT_CARE in (source, kind) or severity != GL.DONT_CARE):
        raise invalid_operation("ids need one source, one type, and GL_DONT_CARE for the severity")
    for each in ids.values(count, "ids") if count else [None]:
        gl.debug.control(Rule(source, kind, severity, each), bool(enabled))


@command("glDebugMessageInsert", listed=False)
def insert(gl: Machine, source: int, kind: int, number: int, severity: int, length: int, text: Memory) -> None:
    check_enum("source of a program's message", source, _PROGRAMS_SOURCES)
    check_enum("debug type", kind, _TYPES)
    check_enum("debug severity", severity, _SEVERITIES)
    gl.report(Message(source, kind, number, severity, given_text(text, length, "the message", debug.MESSAGE_BYTES)))


@command("glGetDebugMessageLog", listed=False)
def get_log(gl: Machine, count: int, room: int, *places: Memory) -> int:
    *columns, lengths, text_place = places
    if not text_place.is_null:
        check_not_negative(bufSize=room)
    taken: list[Message] = []
    for message in list(gl.debug.log)[:count]:
        room -= len(message.text) + 1
        if room < 0 and not text_place.is_null:
            break
        taken.append(message)
    results.write(
        *[(place, results.integers(*[each[:4][field] for each in taken])) for field, place in enumerate(columns)],
        (lengths, results.integers(*[len(each.text) + 1 for each in taken])),
        (text_place, b"".join(each.text + b"\0" for each in taken)),
    )
    for _ in taken:
        gl.debug.log.popleft()
    return len(taken)


@command("glPushDebugGroup", listed=False)
def push_group(gl: Machine, source: int, number: int, length: int, text: Memory) -> None:
    check_enum("source of a program's message", source, _PROGRAMS_SOURCES)
    groups, name = gl.debug.groups, given_text(text, length, "the message", debug.MESSAGE_BYTES)
    if len(groups) == debug.GROUP_DEPTH:
        raise GLError(GL.STACK_OVERFLOW, f"there are already {debug.GROUP_DEPTH} debug groups")
    opening = Message(source, GL.DEBUG_TYPE_PUSH_GROUP, number, GL.DEBUG_SEVERITY_NOTIFICATION, name)
    groups.append(Group(opening, dict(groups[-1].rules)))
    gl.report(opening)


@command("glPopDebugGroup", listed=False)
def pop_group(gl: Machine) -> None:
    opening = gl.debug.groups[-1].opening
    if opening is None:
        raise GLError(GL.STACK_UNDERFLOW, "no debug group has been pushed")
    gl.debug.groups.pop()
    gl.report(opening._replace(type=GL.DEBUG_TYPE_POP_GROUP))
