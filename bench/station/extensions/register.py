"""Things known by name: ours first, then those of plug-in files, then installed packages'."""

import sys
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Generic, TypeVar

from acceptance import BadInput
from acceptance.wording import _

if TYPE_CHECKING:
    from importlib.metadata import EntryPoints

T = TypeVar("T")


@dataclass
class Register(Generic[T]):
    """What is added stays for the life of the process, as the module that defines it does."""

    group: str
    """Of entry points."""
    ours: Collection[str]
    load_ours: Callable[[str], T]
    checked: Callable[[str, object], T]
    """Raises `BadInput` for something that cannot serve under that name."""
    added: dict[str, T] = field(default_factory=dict)

    def names(self) -> list[str]:
        return sorted({*self.ours, *self.added, *self._installed().names})

    def find(self, name: str) -> T | None:
        """Installed packages are searched only for a name that is not otherwise known."""
        if name in self.ours:
            return self.load_ours(name)
        if name in self.added:
            return self.added[name]
        points = {point.value: point for point in self._installed().select(name=name)}
        if len(points) > 1:
            raise BadInput(
                _(
                    "Several packages offer '{name}': {sources}. Uninstall all but one.",
                    name=name,
                    sources=", ".join(points),
                )
            )
        for source, point in points.items():
            try:
                return self.checked(name, point.load())
            except Exception as error:
                raise unusable(source, error) from error
        return None

    def add(self, name: str, offered: object) -> None:
        if name in self.ours:
            raise BadInput(_("qcbench has a '{name}' already. Choose another name.", name=name))
        self.added[name] = self.checked(name, offered)

    def _installed(self) -> "EntryPoints":
        return _entry_points(self.group, tuple(sys.path))


@cache
def _entry_points(group: str, _folders: tuple[str, ...]) -> "EntryPoints":
    """Finding them reads every installed package, so it is done once for a search path."""
    from importlib.metadata import entry_points

    return entry_points(group=group)


def unusable(source: object, error: BaseException) -> BadInput:
    cause = error if isinstance(error, BadInput) else f"{type(error).__name__}: {error}"
    return BadInput(_("The plug-in {source} cannot be used. {cause}", source=source, cause=cause))
