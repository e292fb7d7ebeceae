"""The names of query objects. The core runs them."""

from legacyarrays.commands.machine import Machine
from legacyarrays.commands.table import command, query
from legacyarrays.errors import check_enum, check_not_negative
from legacyarrays.geometry.memory import Memory
from legacyarrays.spec.registry import GL
from legacyarrays.spec.table import QUERY_TARGETS


@query("glGenQueries")
def gen_queries(gl: Machine, count: int) -> range:
    return gl.queries.generate(count)


@command("glDeleteQueries", listed=False)
def delete_queries(gl: Machine, count: int, names: Memory) -> None:
    check_not_negative(n=count)
    for name in names.values(count, "ids"):
        gl.core.delete_query(name)


@query("glGetQueryiv")
def get_query(gl: Machine, target: int, name: int) -> int:
    check_enum("query target", target, (*QUERY_TARGETS, GL.TIMESTAMP))
    driver = gl.renderer.driver
    values: dict[int, int] = {
        GL.CURRENT_QUERY: dict(zip(QUERY_TARGETS, gl.common.active_queries, strict=True)).get(target, 0),
        GL.QUERY_COUNTER_BITS: driver.ask(driver.glGetQueryiv, target, GL.QUERY_COUNTER_BITS),
    }
    return values[check_enum("query parameter", name, values)]
