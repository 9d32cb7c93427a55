"""The station as a long-running service, for fronts that come and go: the panel and MQTT."""

from bench.control.controller import Conflict, Controller
from bench.control.orders import SingleTest
from bench.control.state import Halt, Question, State

__all__ = ["Conflict", "Controller", "Halt", "Question", "SingleTest", "State"]
