"""The main job: the theorems, the census and the dispersions together."""

from dataclasses import asdict, dataclass
from typing import Any

from ..census.dispersions import DENSITIES, DispersionCheck, check_dispersions
from ..census.graphlets import stream_graphlets
from ..census.tally import THOROUGH_RODS, Census, default_levels, take_census
from ..support.errors import require_range
from ..support.wording import Table, Tabular
from ..support.work import Progress
from .claim import Claim
from .registry import CLAIMS, prove_claims


def _agreement(disagreements: tuple[object, ...]) -> str:
    return "DISAGREE" if disagreements else "all agree"


@dataclass(frozen=True)
class Verification(Tabular):
    seed: int
    claims: tuple[Claim, ...]
    census: Census
    dispersions: tuple[DispersionCheck, ...]

    @property
    def problems(self) -> list[str]:
        """Each failed step, and each disagreement with its graph."""
        steps = [
            f"{c.name}: not so: {step.text}"
            for c in self.claims
            for step in c.steps
            if not step.passed
        ]
        parts: list[Census | DispersionCheck] = [self.census, *self.dispersions]
        return steps + [str(each) for part in parts for each in part.disagreements]

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "seed": self.seed,
            "problems": self.problems,
            "claims": [claim.to_json() for claim in self.claims],
            "census": self.census.to_json(),
            "dispersions": [asdict(each) for each in self.dispersions],
        }

    def table(self) -> Table:
        orders = self.census.orders
        rows = [(claim.title, claim.verdict) for claim in self.claims]
        total = sum(order.graphlets for order in orders)
        rows.append(
            (
                f"All {total:,} graphlets to {orders[-1].rods} rods",
                _agreement(self.census.disagreements),
            )
        )
        for each in self.dispersions:
            subject = f"{each.samples} samples of {each.rods} rods, {each.regime} the threshold"
            rows.append((subject, _agreement(each.disagreements)))
        return ("check", "result"), rows


def run_verification(
    max_rods: int, seed: int, digits: int, precise_everywhere: bool, progress: Progress
) -> Verification:
    require_range("the largest order", max_rods, 3, THOROUGH_RODS)
    claims, levels = prove_claims(CLAIMS, seed, digits, progress), default_levels()
    lines = [line for rods in range(3, max_rods + 1) for line in stream_graphlets(rods)]
    census = take_census(
        lines,
        levels=levels,
        precise_everywhere=precise_everywhere,
        digits=digits,
        seed=seed,
        total=len(lines),
        progress=progress,
    )
    dispersions = []
    for check in check_dispersions(levels, seed):
        dispersions.append(check)
        progress("dispersions", len(dispersions), len(DENSITIES))
    return Verification(seed, claims, census, tuple(dispersions))
