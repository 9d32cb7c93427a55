"""An operator who handles the specimens and answers prompts truthfully."""

import math
from dataclasses import replace
from random import Random

from simulators.drives import Fitter
from simulators.gauging import Gauger
from simulators.physics.belt import Belt, Life
from simulators.physics.frame import Specimen
from simulators.physics.master import LeftIn, Master
from simulators.physics.spring import Fatigue, Rating, Spring, Winding
from simulators.rig import Rig
from simulators.specimens import (
    BeltSize,
    BeltTraits,
    DriveSize,
    DriveTraits,
    Size,
    SpringTraits,
    Traits,
)
from simulators.wheel import Wheel

_SEEN_BY_EYE = ("seating", "appearance", "teeth", "corner_radii", "intact")
_FINGER = 0.005
"""Of the cell's capacity."""
_REFERENCES = {"reference_weight": "force", "reference_block": "displacement"}


class Operator:
    def __init__(self, rig: Rig, seed: int) -> None:
        self._rig = rig
        self._frame = rig.frame
        self._seed = seed
        self._gauger = Gauger(rig.frame)
        self._fitter = Fitter(rig.frame)
        self._wheel = rig.wheel and Wheel(rig.wheel, Random(seed))
        self.piece: Specimen | None = None
        """The one last loaded."""

    def answer(self, key: str, amount: float | None, unit: int, size: Size, traits: Traits) -> str:
        """Do what the prompt with this key asks, for this unit of the lot."""
        if key in ("temperature", "humidity"):
            return "20" if key == "temperature" else "50"
        if key == "serial":
            return f"SIM-{unit:04}"
        if key.startswith("hand_"):
            return self._check_by_hand(traits.by_hand.get(key.removeprefix("hand_")), amount)
        if key.startswith("caliper_"):
            found = traits.by_hand.get(key.removeprefix("caliper_"), amount)
            self._rig.sensors["caliper"].reference = found
            return "yes"
        if isinstance(size, DriveSize) and self._fitter.hears(key):
            assert isinstance(traits, DriveTraits)
            return self._fitter.answer(key, amount or 0.0, size, traits, self._chance(unit))
        if self._rig.duty.by_hand and self._gauger.hears(key):
            return self._gauger.answer(key, amount or 0.0, size, traits, self._chance(unit))
        if key in ("set_brake", "brake_power"):
            return self._tend_brake(amount, traits)
        if self._wheel and (answer := self._tend_wheel(self._wheel, key, amount or 0.0)):
            return answer
        if key == "free_length":
            return f"{self._make(unit, size, traits).span_mm(0):.2f}"
        return self._tend_frame(key, amount, unit, size, traits)

    def _tend_wheel(self, wheel: Wheel, key: str, amount: float) -> str | None:
        frame = self._frame
        if key == "height":
            return f"{round(self._rig.sensors['displacement'].read() * 20) / 20:.2f}"
        if key in ("follow_bar", "set_by_scale"):
            (wheel.follow_bar if key == "follow_bar" else wheel.set_by_scale)(amount)
        elif key in ("hang_weight", "remove_weight") and frame.specimen and frame.carriage:
            give_mm = (amount / frame.frame_n_mm or -0.5) * (1 if frame.specimen.pulls else -1)
            frame.update()
            frame.carriage.place(frame.specimen.span_mm(amount) + give_mm)
            frame.fit(frame.specimen)
        else:
            return None
        return "yes"

    def _tend_brake(self, wanted_kw: float | None, traits: Traits) -> str:
        spindle = self._frame.spindle
        assert spindle
        assert isinstance(traits, BeltTraits)
        if wanted_kw is None:
            return f"{spindle.load_kw:.2f}"
        spindle.load_kw = wanted_kw * traits.brake_factor
        return "yes"

    def _check_by_hand(self, found: float | None, usual: float | None) -> str:
        if usual is None:
            return "yes" if found is None or found else "no"
        return self._gauger.take(usual if found is None else found)

    def _tend_frame(
        self, key: str, amount: float | None, unit: int, size: Size, traits: Traits
    ) -> str:
        if key == "clear" and self._rig.is_left_in() and not self._frame.force_n():
            self._frame.fit(LeftIn(self._frame.scale_mm(), pulls=False))
            return "yes"
        if key == "load":
            self.piece = None if traits.missing else self._make(unit, size, traits)
        if key in ("load", "reload"):
            return self._load(self.piece)
        if key in ("first_outer_length", "outer_length"):
            belt = self.piece if key == "outer_length" else self._make(unit, size, traits)
            assert isinstance(belt, Belt)
            force_n = abs(self._frame.force_n())
            return str(round((belt.outer_under_mm(force_n) if force_n else belt.outer_mm) * 2) / 2)
        if key == "broken":
            self._frame.update()
            return "yes" if self.piece and self.piece.broken else "no"
        if key == "measure_span":
            return f"{self._frame.scale_mm():.0f}"
        if key in ("fit_block", "fit_link"):
            return self._load(Master(amount or 0.0, pulls=key == "fit_link"))
        if isinstance(traits, BeltTraits) and key in _SEEN_BY_EYE:
            return "yes" if getattr(traits, key) else "no"
        if isinstance(traits, BeltTraits) and key == "grade":
            return traits.grade
        return "yes" if self._act(key, amount or 0.0) else "no"

    def bring_back(self, unit: int, size: Size, traits: Traits, wear: float) -> None:
        """Put a piece in the frame as an interrupted test left it."""
        self.piece = self._make(unit, size, traits)
        self.piece.wear = wear
        if (carriage := self._frame.carriage) and self.piece.force_n(carriage.actual()[0], 0):
            carriage.place(self.piece.span_mm(0))
        self._frame.fit(self.piece)

    def _act(self, key: str, amount: float) -> bool:
        frame = self._frame
        if key == "clear":
            if frame.force_n():  # A part under load cannot be taken out.
                return False
            frame.fit(None)
        elif key in ("hang_weight", "remove_weight"):
            frame.hang(amount * self._rig.build.weight_factor)
        elif key in _REFERENCES:
            self._rig.sensors[_REFERENCES[key]].reference = amount
        elif key == "press_cell":
            self._rig.sensors["force"].reference = _FINGER * self._rig.capacity_n
        elif key in ("remove_reference", "close_caliper"):
            for sensor in self._rig.sensors.values():
                sensor.reference = None
        elif key == "turn_by_hand" and frame.specimen:
            frame.specimen.age(0, amount, abs(frame.force_n()))
            frame.fit(frame.specimen)
        return True

    def _load(self, specimen: Specimen | None) -> str:
        frame = self._frame
        if not self._act("clear", 0):
            return "no"
        if specimen and frame.carriage and specimen.force_n(frame.scale_mm(), 0):
            return "no"
        frame.fit(specimen)
        return "yes"

    def _chance(self, unit: int) -> Random:
        """Seeded by unit, so that a piece is the same piece when it comes back."""
        return Random(f"{self._seed}:{unit}")

    def _make(self, unit: int, size: Size, traits: Traits) -> Specimen:
        chance = self._chance(unit)
        if isinstance(size, BeltSize) and isinstance(traits, BeltTraits):
            section = size.make
            length_mm = chance.gauss(traits.length_mm or size.length_mm, traits.length_sd_mm)
            duty = self._rig.duty
            pulley_mm = section.running_pulley_mm if duty.runs_in else section.measuring_pulley_mm
            wrapped_mm = math.pi * pulley_mm + 2 * duty.fixed_centres_mm
            required_h = section.hours_per_m * size.length_mm / 1000 * (1.25 if size.corded else 1)
            life = Life(
                required_h,
                section.elongation_percent
                if traits.elongation_percent is None
                else traits.elongation_percent,
                traits.breaks_at_h or 1.5 * required_h,
            )
            belt = Belt(section, length_mm, wrapped_mm, life, chance)
            if traits.centre_distance_variation_mm is not None:
                belt.run_out_mm = traits.centre_distance_variation_mm / 2
            return belt
        assert isinstance(size, Winding | Rating)
        assert isinstance(traits, SpringTraits)
        winding = replace(size, free_height_mm=traits.free_height_mm or size.free_height_mm)
        rate_factor = traits.rate_factor * chance.lognormvariate(0, traits.rate_sd)
        fatigue = Fatigue(traits.loss_percent, traits.breaks_at_cycles or math.inf)
        initial_tension_n = traits.initial_tension_n or size.initial_tension_n
        spring = Spring(winding, rate_factor, initial_tension_n, fatigue)
        if traits.permanent_set_mm is not None or (isinstance(size, Rating) and size.preset):
            spring.will_set_by(traits.permanent_set_mm or 0.0)
        return spring
