"""What is wrong between a station and its plant, for as long as it is."""

from collections.abc import Callable, Hashable, Sequence
from datetime import timedelta

from acceptance.wording import _


class Warnings:
    def __init__(self, alarm: Callable[[str], None]) -> None:
        self.alarm = alarm
        self.watchers: list[Callable[[tuple[str, ...]], None]] = []
        """Each is given all the texts, whenever they change."""
        self._standing: dict[Hashable, str] = {}

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(self._standing.values())

    def set(self, cause: Hashable, text: str | None) -> None:
        """The alarm is raised once for each cause. With no text, the cause is gone."""
        before = self.texts
        if text is None:
            self._standing.pop(cause, None)
        else:
            if cause not in self._standing:
                self.alarm(text)
            self._standing[cause] = text
        if self.texts != before:
            for watch in self.watchers:
                watch(self.texts)


def namesakes_text(name: str, places: Sequence[str]) -> str:
    return _(
        "More than one station is called '{name}': {places}. Give each a name of its own.",
        name=name,
        places="; ".join(places),
    )


def clock_text(ahead: timedelta, collector: str) -> str:
    if ahead > timedelta():
        text = _(
            "The station's clock is {span} ahead of collector {name}'s.",
            span=_span_text(ahead),
            name=collector,
        )
    else:
        text = _(
            "The station's clock is {span} behind collector {name}'s.",
            span=_span_text(-ahead),
            name=collector,
        )
    advice = _("Set whichever is wrong: the dates of records and the expiry of commands need it.")
    return text + " " + advice


def _span_text(span: timedelta) -> str:
    if span < timedelta(hours=2):
        return _("{count} min", count=round(span / timedelta(minutes=1)))
    if span < timedelta(days=2):
        return _("{count} h", count=round(span / timedelta(hours=1)))
    return _("{count} days", count=round(span / timedelta(days=1)))
