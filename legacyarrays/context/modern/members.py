"""Wraps moderngl's methods and properties, so that each call goes to its context's Connection, if there is one."""

from collections.abc import Callable
from functools import cache, wraps
from types import FunctionType
from typing import Any, NamedTuple

import moderngl

from legacyarrays.spec.registry import GL


class Member(NamedTuple):
    """What a method or property does to OpenGL's state."""

    binds: tuple[int, ...] = ()  # the bindings that it changes as a side effect, by query token
    moves_pixels: bool = False
    uses_framebuffer: bool = False
    sets_state: bool = False  # changing state is its purpose, so the change is kept
    chooses_framebuffer: bool = False
    fills_units: bool = False  # it binds textures or samplers to units
    draws: bool = False
    frees: bool = False
    needs_version_4: bool = False


class Call(NamedTuple):
    function: Callable[..., Any]
    member: Member
    subject: Any
    arguments: tuple[Any, ...]
    named: dict[str, Any]

    @property
    def name(self) -> str:
        return self.function.__name__

    @property
    def gpu(self) -> Any:
        """The moderngl.Context or, for a uniform, its C-extension object (`mglo`), which is all that it knows."""
        return getattr(self.subject, "ctx", self.subject)

    def __call__(self) -> Any:
        return self.function(self.subject, *self.arguments, **self.named)


class Connection:
    """Routes one moderngl context's calls to OpenGL."""

    def run(self, call: Call) -> Any:
        raise NotImplementedError


_UNIT = (GL.ACTIVE_TEXTURE,)
_DRAWING = (GL.CURRENT_PROGRAM, GL.VERTEX_ARRAY_BINDING)
_VERTICES = (*_DRAWING, GL.ARRAY_BUFFER_BINDING)
_IMAGES = (*_UNIT, GL.RENDERBUFFER_BINDING, GL.PIXEL_PACK_BUFFER_BINDING, GL.PIXEL_UNPACK_BUFFER_BINDING)

_PLAIN, _SETTING, _FREEING = Member(), Member(sets_state=True), Member(frees=True)
_NEWER = Member(needs_version_4=True)
_DRAW = Member(_DRAWING, draws=True)
_TRANSFER = Member(_IMAGES, moves_pixels=True)
_FRAMEBUFFER = Member(_IMAGES, moves_pixels=True, uses_framebuffer=True)
_CLEARING = Member(uses_framebuffer=True)
_FRAMEBUFFER_SETTING = Member(uses_framebuffer=True, sets_state=True)
_CHOOSING = _FRAMEBUFFER_SETTING._replace(chooses_framebuffer=True)
_SCOPE = _CHOOSING._replace(binds=_UNIT, fills_units=True)
_FILLING = Member(_UNIT, fills_units=True)
SCOPED_DRAW = _SCOPE._replace(binds=(*_DRAWING, *_UNIT), draws=True)


def _each(names: str, member: Member | None) -> dict[str, Member | None]:
    return dict.fromkeys(names.split(), member)


_TEXTURE = Member(_UNIT), _each("read read_into write", _TRANSFER) | {"use": _FILLING}
# For each class: the default for its members, and the exceptions. None means that a member makes no GL call itself.
_CLASSES: dict[str, tuple[Member | None, dict[str, Member | None]]] = {
    "Buffer": (Member((GL.ARRAY_BUFFER_BINDING,)), _each("bind assign", None)),
    "ComputeShader": (_PLAIN, {"get": None}),
    "ConditionalRender": (None, _each("__enter__ __exit__", _PLAIN)),
    "Context": (
        _SETTING,
        _each("buffer vertex_array simple_vertex_array program", Member(_VERTICES))
        | _each("texture texture_array texture3d texture_cube depth_texture depth_texture_cube", _TRANSFER)
        | _each("renderbuffer depth_renderbuffer", _TRANSFER)
        | _each("framebuffer simple_framebuffer detect_framebuffer copy_framebuffer", _FRAMEBUFFER)
        | _each("viewport scissor scope", _FRAMEBUFFER_SETTING)
        | _each("error clear_errors finish info query sampler copy_buffer __enter__ __exit__", _PLAIN)
        | _each("gc_mode external_texture", None)
        | {"clear": _CLEARING, "gc": _FREEING},
    ),
    "Framebuffer": (
        _FRAMEBUFFER_SETTING,
        _each("read read_into", _FRAMEBUFFER) | _each("clear size width height bits", _CLEARING) | {"use": _CHOOSING},
    ),
    "Program": (_PLAIN, {"get": None}),
    "Query": (_PLAIN, _each("__enter__ __exit__ samples primitives elapsed", _PLAIN)),
    "Renderbuffer": (_PLAIN, {}),
    "Sampler": (_PLAIN, {"use": _FILLING, "assign": None}),
    "Scope": (None, _each("__enter__ __exit__", _SCOPE)),
    **dict.fromkeys(["Texture", "Texture3D", "TextureArray", "TextureCube"], _TEXTURE),
    "VertexArray": (None, _each("render transform", _DRAW) | {"bind": Member(_VERTICES), "label": _PLAIN}),
    "Uniform": (None, _each("read write", Member((GL.CURRENT_PROGRAM,)))),
    "UniformBlock": (_PLAIN, _each("binding value", _PLAIN)),
    "StorageBlock": (_PLAIN, {}),
}
NEWER_METHODS = _each(
    "compute_shader empty_framebuffer memory_barrier patch_vertices render_indirect bind_to_image get_handle"
    " bind_to_storage_buffer draw_mesh_tasks draw_mesh_tasks_indirect draw_mesh_tasks_indirect_count",
    _NEWER,
)
_IN_EVERY_CLASS = {"release": _FREEING} | NEWER_METHODS
# Properties whose getters call OpenGL. Other getters are wrapped only if their class lists them.
_ASKING = {"label", "swizzle", "line_width", "point_size", "viewport", "scissor"}

# Keyed by each moderngl context's C-extension object (`mglo`), which moderngl keeps alive until it is released.
connections: dict[object, Connection] = {}


def connection_of(subject: Any) -> Connection | None:
    gpu = getattr(subject, "ctx", subject)
    connection: Connection | None = getattr(gpu, "_legacyarrays_connection", None)
    if connection is None:
        connection = connections.get(getattr(gpu, "mglo", gpu))
        if connection and isinstance(gpu, moderngl.Context):
            # Cache it on the context, since objects may be released after their context has lost its `mglo`.
            vars(gpu)["_legacyarrays_connection"] = connection
    return connection


def _passed(function: Callable[..., Any], member: Member) -> Callable[..., Any]:
    @wraps(function)
    def passed(subject: Any, /, *arguments: Any, **named: Any) -> Any:
        connection = connection_of(subject)
        if connection is None:
            return function(subject, *arguments, **named)
        return connection.run(Call(function, member, subject, arguments, named))

    return passed


def _wrap_class(kind: type, usual: Member | None, listed: dict[str, Member | None]) -> None:
    for name, found in list(vars(kind).items()):
        member = listed.get(name, None if name.startswith("_") else usual)
        if member and isinstance(found, FunctionType):
            setattr(kind, name, _passed(found, member))
        elif member and isinstance(found, property):
            get, put = found.fget, found.fset
            if get and (name in listed or name in _ASKING):
                get = _passed(get, member)
            setattr(kind, name, property(get, put and _passed(put, member), found.fdel, found.__doc__))


def _naming_context(query: Callable[..., Any]) -> Callable[..., Any]:
    """Wraps Context.query to give each ConditionalRender a `ctx`, which it otherwise lacks."""

    @wraps(query)
    def named_query(gpu: Any, *arguments: Any, **named: Any) -> Any:
        made = query(gpu, *arguments, **named)
        if made.crender:
            made.crender.ctx = gpu
        return made

    return named_query


@cache
def _wrap_classes() -> None:
    classes: dict[str, Any] = vars(moderngl)
    for name, (usual, listed) in _CLASSES.items():
        if name in classes:
            _wrap_class(classes[name], usual, _IN_EVERY_CLASS | listed)
    classes["Context"].query = _naming_context(classes["Context"].query)


def connect(compiled: object, connection: Connection) -> None:
    """Registers a connection. moderngl's classes are not patched until the first one."""
    _wrap_classes()
    connections[compiled] = connection
