"""Forgives slips as install() does, but only for a while."""

from contextlib import contextmanager
from unittest import mock

from legacyarrays import slips


@contextmanager
def forgiving(tell):
    """A context that has been forgiven a slip stays so."""
    with mock.patch.object(slips, "_tell", tell), mock.patch.object(slips, "_told", set()):
        yield
