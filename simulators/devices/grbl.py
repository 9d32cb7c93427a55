"""A Grbl 1.1h controller with a motor on its X axis. It has no watchdog."""

import re
from collections import deque
from dataclasses import dataclass, field

from simulators.physics.motor import Motor

_JOG = re.compile(
    r"\$J=(?:G53)?(?:G21)?X(?P<target>-?[0-9]+\.?[0-9]*)(?:F(?P<feed>[0-9]+\.?[0-9]*))?"
)
_CANCEL_JOG, _RESET = "\x85", "\x18"


@dataclass
class Grbl:
    motor: Motor
    settings: dict[int, float] = field(
        default_factory=lambda: {1: 255, 10: 1, 13: 0, 100: 1600, 110: 3000, 120: 400}
    )
    held: bool = False
    alarmed: bool = False
    byte_s: float = 10 / 115200
    latency_s: float = 0.002

    def __post_init__(self) -> None:
        self._line = ""
        self._queue: deque[tuple[float, float]] = deque()
        self._at_switch = False

    def receive(self, data: bytes) -> bytes:
        return "".join(map(self._take, data.decode("latin-1"))).encode()

    def _take(self, character: str) -> str:
        if character == _RESET:
            self.alarmed |= bool(self.motor.actual()[1])
            self.motor.stall(self.motor.stalled)
            self._queue.clear()
            self._line, self.held, self._at_switch = "", False, False
            return "\r\nGrbl 1.1h ['$' for help]\r\n"
        if self._at_switch:
            return ""
        if alarm := self._catch_up():
            return alarm
        if character == "?":
            return self._report()
        if character in (_CANCEL_JOG, "!", "~"):
            self._interrupt(character)
        elif character in "\r\n":
            line, self._line = self._line, ""
            return self._obey(line.replace(" ", "").upper())
        elif character.isascii():
            self._line = (self._line + character)[:80]
        return ""

    def _interrupt(self, character: str) -> None:
        if character == "~":
            self.held = False
            self._catch_up()
        elif self.motor.actual()[1]:
            self._queue.clear()
            self.motor.run(0)
        elif character == "!":
            self.held = True

    def _catch_up(self) -> str:
        """A hard limit raises an alarm, and it then answers nothing until it is reset."""
        position, speed = self.motor.actual()
        if not (self.alarmed or self.motor.lowest < position < self.motor.highest):
            self._at_switch = self.alarmed = True
            return "ALARM:1\r\n[MSG:Reset to continue]\r\n"
        if self._queue and not (speed or self.held):
            self.motor.move_to(*self._queue.popleft())
        return ""

    def _report(self) -> str:
        position, speed = self.motor.state()
        moving = speed or self._queue
        state = "Alarm" if self.alarmed else "Hold:0" if self.held else "Jog" if moving else "Idle"
        steps = self.settings[100]
        place = round(position * steps) / steps
        x, rest = (
            (f"{place / 25.4:.4f}", "0.0000") if self.settings[13] else (f"{place:.3f}", "0.000")
        )
        origin = "M" if int(self.settings[10]) & 1 else "W"
        return f"<{state}|{origin}Pos:{x},{rest},{rest}|FS:{abs(60 * speed):.0f},0>\r\n"

    def _obey(self, line: str) -> str:
        moving = self.motor.actual()[1]
        if line.startswith("$J="):
            return self._jog(line)
        if line in ("$I", "$$") and moving:
            return "error:8\r\n"
        if line == "$I":
            return "[VER:1.1h.20190830:]\r\n[OPT:V,15,128]\r\nok\r\n"
        if line == "$$":
            return (
                "".join(f"${key}={value:g}\r\n" for key, value in self.settings.items()) + "ok\r\n"
            )
        if line == "$X":
            self.alarmed = False
            return "[MSG:Caution: Unlocked]\r\nok\r\n"
        return "error:20\r\n" if line else "ok\r\n"

    def _jog(self, line: str) -> str:
        if self.alarmed:
            return "error:8\r\n"
        if not (jog := _JOG.fullmatch(line)):
            return "error:16\r\n"
        if not (feed := float(jog["feed"] or 0)):
            return "error:22\r\n"
        steps = self.settings[100]
        target = round(float(jog["target"]) * steps) / steps
        self._queue.append((target, min(feed, self.settings[110]) / 60))
        self._catch_up()
        return "" if self.held else "ok\r\n"
