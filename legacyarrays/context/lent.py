"""What attach() gives in a context that is the layer's already."""

from types import TracebackType
from typing import Any, Self

from legacyarrays.context import Context

_OWN = {"_lender", "close", "__enter__", "__exit__", "__class__"}


class LentContext(Context):
    """The same Context under another name, which closing leaves open."""

    _lender: Context

    def __init__(self, lender: Context) -> None:
        object.__setattr__(self, "_lender", lender)

    def __getattribute__(self, name: str) -> Any:
        return object.__getattribute__(self, name) if name in _OWN else getattr(self._lender, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._lender, name, value)

    def __eq__(self, other: object) -> bool:
        return self._lender is getattr(other, "_lender", other)

    def __hash__(self) -> int:
        return hash(self._lender)

    def close(self) -> None:
        self._finish_work()

    def __enter__(self) -> Self:
        self.make_current()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
