"""Kills the program, and leaves its simulated rig as it was."""

from bench import Simulation
from bench.station.station import Station
from simulators.wire import Wire


class Killed(BaseException):
    pass


class Lasting(Simulation):
    """Its rig and feeder outlive the program."""

    def _station_for(self, procedure):
        if (old := self._last) is None:
            return super()._station_for(procedure)
        station = Station(old.setup, old.clock, old.open_port)
        station.operator, station.certificates = old.operator, old.certificates
        return station


class Life:
    """Once it is killed, or `ends` says so, nothing more is sent or stored."""

    def __init__(self, monkeypatch, records):
        self.restart()
        monkeypatch.setattr(Wire, "write", self._mortal(Wire.write))
        monkeypatch.setattr(records, "append", self._mortal(records.append))

    def kill(self):
        self.ends = lambda: True

    def restart(self):
        self.ends = lambda: False

    def _mortal(self, act):
        def live(*arguments, **keys):
            if self.ends():
                self.kill()
                raise Killed
            return act(*arguments, **keys)

        return live
