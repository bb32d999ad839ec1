"""kmpgrep against itself: two searches, of which the second may cost only so much more."""

from collections.abc import Callable
from dataclasses import dataclass

from measure import Trial, inspect, interleave

CAP = 60.0  # seconds; a search gone quadratic would never end


@dataclass(frozen=True)
class Side:
    label: str
    trial: Trial
    answer: str  # the digest of the right output


@dataclass
class Pair:
    name: str
    search: str
    base: Side
    other: Side
    limit: float  # of the other's time over the base's
    growth_mib: float | None = None  # of the other's memory over the base's

    @property
    def sides(self) -> tuple[Side, Side]:
        return self.base, self.other

    @property
    def ratio(self) -> float:
        return self.other.trial.seconds / self.base.trial.seconds

    def measure(self, seconds: float, before_each: Callable[[], None] = lambda: None) -> "Pair":
        for side in self.sides:
            inspect(side.trial, CAP)
            side.trial.expect(side.answer)
        interleave([side.trial for side in self.sides], seconds, before_each)
        return self

    def shortfalls(self) -> list[str]:
        faults = [f"{s.label} {s.trial.fault.upper()}" for s in self.sides if s.trial.fault]
        if faults:
            return faults
        found = []
        if self.ratio > self.limit:
            found.append(f"ratio {self.ratio:.2f}, limit {self.limit:g}")
        growth = self.other.trial.peak_mib - self.base.trial.peak_mib
        if self.growth_mib is not None and growth > self.growth_mib:
            found.append(f"memory grows by {growth:.0f} MiB, limit {self.growth_mib:g}")
        return found
