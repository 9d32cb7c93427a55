import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from typing import TypeVar

from acceptance.spelling import NUMBER, number
from acceptance.wording import _, joined
from procedures.operator import NO, YES, Prompt
from procedures.rig import BenchFault

T = TypeVar("T")

_TRIES = 10
_SPELLINGS = {"y": YES, "д": YES, "да": YES, "n": NO, "н": NO, "нет": NO}


class Dialogue:
    """Puts prompts to the operator, again if need be, until the answer can be used."""

    def __init__(self, ask: Callable[[Prompt], str]) -> None:
        self._ask = ask

    def do(self, key: str, text: str, amount: float | None = None) -> None:
        if not self.try_to(key, text, amount):
            raise BenchFault(_("The operator could not do this: {action}", action=text))

    def try_to(self, key: str, text: str, amount: float | None = None) -> bool:
        return self._choose(Prompt(key, text, "action", (YES, NO), amount)) == YES

    def yes_no(self, key: str, question: str) -> bool:
        return self.choose(key, question, (YES, NO)) == YES

    def choose(self, key: str, question: str, choices: tuple[str, ...]) -> str:
        return self._choose(Prompt(key, question, "choice", choices))

    def number(
        self, key: str, question: str, lowest: float, highest: float, amount: float | None = None
    ) -> Decimal:
        """The range catches slips of the finger. It is not a tolerance."""

        def read(answer: str) -> Decimal:
            digits = answer.replace(" ", "")
            if re.fullmatch(f"[+-]?{NUMBER}", digits) and lowest <= number(digits) <= highest:
                return number(digits)
            raise ValueError(_("Type a number from {low:g} to {high:g}.", low=lowest, high=highest))

        return self.insist(Prompt(key, question, "number", amount=amount), read)

    def insist(self, prompt: Prompt, read: Callable[[str], T]) -> T:
        """`read` refuses an answer with a `ValueError` that says why."""
        asked = prompt
        for _try in range(_TRIES):
            try:
                return read(self._ask(asked).strip())
            except ValueError as objection:
                asked = replace(prompt, text=joined("\n", (objection, prompt.text)))
        raise BenchFault(_("No usable answer was given to: {question}", question=prompt.text))

    def _choose(self, prompt: Prompt) -> str:
        def read(answer: str) -> str:
            word = _SPELLINGS.get(answer.lower(), answer.lower())
            if word in prompt.choices:
                return word
            raise ValueError(_("Choose from: {choices}.", choices=", ".join(prompt.choices)))

        return self.insist(prompt, read)
