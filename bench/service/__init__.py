"""The station as a long-running service, for fronts that come and go: the panel and MQTT."""

from bench.service.controller import Controller
from bench.service.orders import Conflict, SingleTest
from bench.service.state import Halt, Question, State

__all__ = ["Conflict", "Controller", "Halt", "Question", "SingleTest", "State"]
