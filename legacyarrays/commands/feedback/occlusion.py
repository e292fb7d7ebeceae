"""Occlusion queries."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative, invalid_operation
from legacyarrays.geometry.memory import Memory
from legacyarrays.gpu.occlusion import Queries, SampleCounter
from legacyarrays.spec.registry import GL


def _queries(gl: Machine, target: int = GL.SAMPLES_PASSED) -> Queries:
    check_enum("query target", target, (GL.SAMPLES_PASSED,))
    if gl.queries is None:
        gl.queries = Queries()
    return gl.queries


@query("glGenQueries")
def gen_queries(gl: Machine, count: int) -> range:
    return _queries(gl).generate(count)


@command("glDeleteQueries", listed=False)
def delete_queries(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "ids"):
        if name and name == _queries(gl).active:
            end_query(gl, GL.SAMPLES_PASSED)
        if counter := _queries(gl).release(name):
            counter.release()


@command("glIsQuery", listed=False)
def is_query(gl: Machine, name: int) -> bool:
    return name in _queries(gl).objects


@command("glBeginQuery")
def begin_query(gl: Machine, target: int, name: int) -> None:
    queries = _queries(gl, target)
    if queries.active or not name:
        raise invalid_operation(
            f"query {queries.active} is still active" if name else "a query may not have the name 0"
        )
    if name not in queries.objects:
        queries.objects[name] = SampleCounter(gl.renderer)
    queries.active = name
    queries.objects[name].begin()


@command("glEndQuery")
def end_query(gl: Machine, target: int) -> None:
    queries = _queries(gl, target)
    if not queries.active:
        raise invalid_operation("no query is active")
    queries.objects[queries.active].end()
    queries.active = 0


@query("glGetQueryiv")
def get_query(gl: Machine, target: int, name: int) -> int:
    values = {GL.CURRENT_QUERY: _queries(gl, target).active, GL.QUERY_COUNTER_BITS: 32}
    return values[check_enum("query parameter", name, values)]


@query("glGetQueryObject{i,ui}v")
def get_query_object(gl: Machine, query_name: int, name: int) -> int:
    queries = _queries(gl)
    if query_name not in queries.objects or query_name == queries.active:
        raise invalid_operation(f"query {query_name} has not been run to its end")
    return queries.objects[query_name].result(
        check_enum("parameter", name, (GL.QUERY_RESULT, GL.QUERY_RESULT_AVAILABLE))
    )
