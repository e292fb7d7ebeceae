"""Khronos' gl.xml, read afresh, so that the tests do not rely on the package's own tables."""

from functools import cache
from xml.etree import ElementTree


@cache
def _root():
    return ElementTree.parse("/usr/share/khronos-api/gl.xml").getroot()


def _required(groups, tag):
    parts = [part for group in groups for part in group.findall("require") if part.get("api", "gl") == "gl"]
    return {entry.get("name") for part in parts for entry in part.findall(tag)}


def of_profile(tag):
    """The commands or enums of the 3.3 compatibility profile, from which nothing is removed."""
    versions = [each for each in _root().findall("feature") if each.get("api") == "gl"]
    return _required([each for each in versions if each.get("number") <= "3.3"], tag)


def of_extensions(names, tag):
    found = _required([each for each in _root().findall("extensions/extension") if each.get("name") in names], tag)
    # ATI_vertex_array_object has these only together with EXT_vertex_shader.
    return {name for name in found if "VariantArrayObject" not in name}
