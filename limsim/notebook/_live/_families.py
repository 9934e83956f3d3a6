"""The simulator's models.

Teachers store links to them. So a model's name, a parameter's name, its first value and the words
of a choice never change, and a range may only widen.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from limsim import curves, growth
from limsim.continuum import Community
from limsim.energy import EnergyModel
from limsim.functional_response import ConsumerPair, PairModel
from limsim.lotka_volterra import LotkaVolterra
from limsim.notebook._explorer import Buttons
from limsim.notebook._live._inputs import Input, Noise, Parameter, Population
from limsim.notebook._live._model import LiveModel
from limsim.notebook._live._views import PhasePlane, ResourceAxis, TimeSeries
from limsim.notebook._style import COLORS
from limsim.supply import SupplyModel

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def families() -> dict[str, tuple[str, LiveModel]]:
    """Each model with its title, by its name in an address."""
    return {
        "lotka-volterra": ("Lotka-Volterra competition", _lotka_volterra()),
        "stochastic": ("Lotka-Volterra with environmental noise", _stochastic()),
        "supply": ("A constant supply of resources", _supply()),
        "energy": ("Energy and interference", _energy()),
        "functional-response": ("Functional responses", _functional_response()),
        "continuum": ("A resource axis", _continuum()),
    }


def _several(
    label: str, values: Mapping[str, float], low: float, high: float, log: bool = True
) -> dict[str, Parameter]:
    """Parameters of one kind. A label's {0} and {1} are the name's digits, and {s} is both."""
    found = {}
    for name, value in values.items():
        digits = "".join(filter(str.isdigit, name))
        words = label.format(*digits, s=digits.translate(_SUBSCRIPTS))
        found[name] = Parameter(words, value, low, high, log=log)
    return found


def _species(*densities: float, high: float) -> dict[str, Population]:
    colors = COLORS.blue, COLORS.red, COLORS.purple
    return {
        f"N{i}": Population(f"species {i}", density, 0, high, log=True, color=colors[i - 1])
        for i, density in enumerate(densities, 1)
    }


def _duration(value: float, high: float = 100_000) -> Parameter:
    return Parameter("Length of a run", value, 0.1, high, log=True)


def _growth_laws() -> dict[str, Input]:
    laws = ["logistic", "theta-logistic", "immigration", "chemostat"]
    return {
        "growth": Buttons("The resources' growth", laws),
        "r": Parameter("Their growth rate r", 1, 0.01, 100, log=True),
        "K": Parameter("Their carrying capacity K", 1, 0.01, 100, log=True),
        "theta": Parameter("Their exponent θ", 2, 0.25, 4, log=True),
        "immigration": Parameter("Their immigration", 0.01, 0.0001, 1, log=True),
        "supply": Parameter("Their supply rate", 1, 0.01, 100, log=True),
        "loss": Parameter("Their loss rate", 1, 0.01, 100, log=True),
    }


def _growth_law(p: Mapping[str, Any]) -> growth.Growth:
    return {
        "logistic": growth.Logistic(p["r"], p["K"]),
        "theta-logistic": growth.ThetaLogistic(p["theta"], p["r"], p["K"]),
        "immigration": growth.LogisticWithImmigration(p["immigration"], p["r"], p["K"]),
        "chemostat": growth.Chemostat(p["supply"], p["loss"]),
    }[p["growth"]]


def _lotka_volterra() -> LiveModel:
    def model(**p: Any) -> LotkaVolterra:
        alpha = [[1, p["alpha12"]], [p["alpha21"], 1]]
        return LotkaVolterra(alpha, [p["K1"], p["K2"]], [p["r1"], p["r2"]])

    return LiveModel(
        model,
        "Two competitors in the phase plane, and through time.",
        _species(5, 5, high=100_000),
        _several("Carrying capacity K{s}", {"K1": 100, "K2": 80}, 0.1, 100_000)
        | _several(
            "Effect of species {1} on {0}, α{s}", {"alpha12": 0.6, "alpha21": 0.7}, 0, 5, log=False
        )
        | _several("Growth rate r{s}", {"r1": 1, "r2": 0.5}, 0.001, 100),
        _duration(100),
        views=[PhasePlane(drag={"N1": ["K1", "alpha12"], "N2": ["K2", "alpha21"]}), TimeSeries()],
        controls=["K1", "K2", "alpha12", "alpha21"],
        examples={
            "Stable coexistence": {},
            "Species 1 excludes species 2": {"alpha21": 1.1},
            "Species 2 excludes species 1": {"alpha12": 1.5},
            "Priority effect": {"K2": 100, "alpha12": 1.5, "alpha21": 1.5, "r2": 1, "N2": 6},
            "Identical species": {"K2": 100, "alpha12": 1, "alpha21": 1, "r2": 1, "N2": 10},
        },
    )


def _stochastic() -> LiveModel:
    steady = _lotka_volterra()
    return replace(
        steady,
        alt="Two competitors in a random environment, in the phase plane and through time.",
        populations=_species(60, 60, high=100_000),
        parameters=_several("Carrying capacity K{s}", {"K1": 100, "K2": 100}, 0.1, 100_000)
        | _several(
            "Effect of species {1} on {0}, α{s}", {"alpha12": 0.7, "alpha21": 0.7}, 0, 5, log=False
        )
        | _several("Growth rate r{s}", {"r1": 1, "r2": 1}, 0.001, 10)
        | {
            "intensity": Parameter("Intensity of the noise", 0.03, 0, 1, log=True),
            "correlation": Parameter("Correlation of the noise ρ", 0, -1, 1),
            "dt": Parameter("Time step", 0.02, 0.005, 0.05, step=0.005),
        },
        duration=_duration(200, high=1000),
        noise=Noise("intensity", "dt", "correlation"),
        controls=["intensity", "correlation", "alpha12", "alpha21"],
        examples={
            "Independent noise": {},
            "Positively correlated noise": {"correlation": 1},
            "Negatively correlated noise": {"correlation": -1},
            "Identical species": {"alpha12": 1, "alpha21": 1, "N1": 50, "N2": 50},
        },
    )


def _supply() -> LiveModel:
    def model(**p: Any) -> SupplyModel:
        def row(symbol: str, length: int) -> list[Any]:
            return [p[f"{symbol}{j + 1}"] for j in range(length)]

        capture = [row("C1", 3), row("C2", 3)]
        return SupplyModel(capture, row("F", 3), row("S", 3), row("T", 2), row("b", 2))

    # The model needs every species to have a resource, so both always use the second.
    return LiveModel(
        model,
        "Two consumers of three resources, in the phase plane and through time.",
        _species(4, 1, high=100_000),
        _several("Supply of resource {0}, F{s}", {"F1": 30}, 0, 10_000)
        | _several("Supply of resource {0}, F{s}", {"F2": 70}, 0.01, 10_000)
        | _several("Supply of resource {0}, F{s}", {"F3": 30}, 0, 10_000)
        | _several("Requirement T{s}", {"T1": 1, "T2": 0.9}, 0.01, 100)
        | _several("Species {0} captures resource {1}, C{s}", {"C11": 0.5}, 0, 100)
        | _several("Species {0} captures resource {1}, C{s}", {"C12": 0.5}, 0.001, 100)
        | _several("Species {0} captures resource {1}, C{s}", {"C13": 0, "C21": 0}, 0, 100)
        | _several("Species {0} captures resource {1}, C{s}", {"C22": 0.5}, 0.001, 100)
        | _several("Species {0} captures resource {1}, C{s}", {"C23": 0.5}, 0, 100)
        | _several("Loss of resource {0}, S{s}", {"S1": 10, "S2": 10, "S3": 10}, 0.01, 1000)
        | _several("Conversion b{s}", {"b1": 0.25, "b2": 0.25}, 0.001, 10),
        _duration(100),
        views=[PhasePlane(drag={"N1": "T1", "N2": "T2"}), TimeSeries()],
        controls=["F1", "F2", "F3", "T1", "T2"],
        examples={
            "Resource 2 is shared, and the others exclusive": {},
            "One resource: the R* rule": {"F1": 0, "F2": 100, "F3": 0, "duration": 500},
            "Small exclusive resources": {"F1": 4, "F2": 96, "F3": 4, "duration": 1000},
            "The same, but predators raise both requirements": {
                "F1": 4,
                "F2": 96,
                "F3": 4,
                "T1": 4,
                "T2": 3.9,
                "duration": 1000,
            },
        },
    )


def _energy() -> LiveModel:
    def model(**p: Any) -> EnergyModel:
        def pair(symbol: str) -> tuple[Any, Any]:
            return p[f"{symbol}1"], p[f"{symbol}2"]

        return EnergyModel(
            shared=pair("I0"),
            exclusive=pair("IE"),
            beta=p["beta"],
            cost=pair("C"),
            interference=(pair("gamma1"), pair("gamma2")),
            conversion=pair("R"),
            shared_saturation=pair("Y"),
            exclusive_saturation=pair("y"),
        )

    interference = {"gamma11": 0, "gamma12": 0.1, "gamma21": 0.1, "gamma22": 0}
    hostile = {"I02": 400, "gamma11": 0.1, "gamma12": 0.5, "gamma21": 0.5, "gamma22": 0.1}
    return LiveModel(
        model,
        "Two competitors with energy budgets, in the phase plane and through time.",
        _species(10, 20, high=100_000),
        _several("Shared supply for species {1}, I{s}", {"I01": 400, "I02": 300}, 0, 10_000)
        | _several("Exclusive supply of species {0}", {"IE1": 0, "IE2": 0}, 0, 10_000)
        | _several("Interference on species {0} by {1}, γ{s}", interference, 0, 10)
        | {"beta": Parameter("Relative catch of species 2, β", 1, 0.1, 10, log=True)}
        | _several("Upkeep C{s}", {"C1": 4, "C2": 4}, 0.1, 100)
        | _several("Conversion R{s}", {"R1": 0.01, "R2": 0.01}, 0.0001, 1)
        | _several("Saturation, shared Y{s}", {"Y1": 0, "Y2": 0}, 0, 1000)
        | _several("Saturation, exclusive y{s}", {"y1": 0, "y2": 0}, 0, 1000),
        _duration(500),
        views=[PhasePlane(drag={"N1": "I01", "N2": "I02"}), TimeSeries()],
        controls=list(interference),
        examples={
            "Interspecific interference: a priority effect": {},
            "Exploitation alone: exclusion": {"gamma12": 0, "gamma21": 0, "duration": 1500},
            "Intraspecific interference: coexistence": {
                "gamma11": 0.1,
                "gamma12": 0,
                "gamma21": 0,
                "gamma22": 0.1,
            },
            "Exclusive resources: two stable states": hostile
            | {"IE1": 60, "IE2": 60, "duration": 200},
        },
    )


def _functional_response() -> LiveModel:
    def model(**p: Any) -> PairModel:
        handling, law = (p["eta1"], p["eta2"]), _growth_law(p)
        pair = ConsumerPair.from_overlap(p["overlap"], handling, p["response"], law, p["capture"])
        return pair.with_requirement([p["T1"], p["T2"]], p["b"])

    responses = {"linear": "linear", "type 2": "type2", "accelerating": "accelerating"}
    resources = {
        f"R{i}": Population(f"resource {i}", 1, 0.001, 100, log=True, color=color)
        for i, color in enumerate((COLORS.green, COLORS.purple), 1)
    }
    return LiveModel(
        model,
        "Two consumers and their two resources through time.",
        resources | _species(0.1, 0.05, high=100),
        {
            "response": Buttons("Functional response", responses, start="type 2"),
            "overlap": Parameter("Overlap ω", 0.2, 0, 1),
            "eta1": Parameter("Handling time, favourite η₁", 1, 0, 10),
            "eta2": Parameter("Handling time, other η₂", 1, 0, 10),
            **_several("Requirement T{s}", {"T1": 0.3, "T2": 0.3}, 0.01, 10),
            "capture": Parameter("Total capture rate C₁ + C₂", 1, 0.1, 10, log=True),
            "b": Parameter("Conversion b", 1, 0.01, 10, log=True),
            **_growth_laws(),
        },
        _duration(200, high=10_000),
        views=[TimeSeries("consumers", of=["N1", "N2"]), TimeSeries("resources", of=["R1", "R2"])],
        controls=["response", "overlap", "eta1", "eta2"],
        examples={
            "Stable coexistence": {},
            "A slow favourite: a priority effect": {
                "overlap": 0.8,
                "eta1": 1.5,
                "eta2": 0.5,
                "T1": 0.4,
                "T2": 0.4,
                "duration": 5000,
            },
            "Enrichment: cycles": {"K": 3},
            "A linear response": {"response": "linear", "T2": 0.4},
        },
    )


def _continuum() -> LiveModel:
    def model(**p: Any) -> Community:
        def diet(sd: Any) -> curves.Curve:
            fixed = {"bell": curves.Beta(2, 2), "parabola": curves.Beta(1, 1)}
            scaled = {"normal": curves.Normal, "triangle": curves.Triangular}
            return fixed.get(p["shape"]) or scaled[p["shape"]](sd)

        w, x, d = ([p[f"{symbol}{i}"] for i in (1, 2, 3)] for symbol in "wxd")
        return Community([diet(sd) for sd in w], x, d, _growth_law(p))

    efficient = {"x1": -0.3, "x3": 0.3, "d1": 0.05, "d2": 0.04, "d3": 0.05, "duration": 2000}
    return LiveModel(
        model,
        "Three diets along a resource axis, the food left, and the consumers through time.",
        _species(0.01, 0.01, 0.01, high=100),
        _several("Position x{s}", {"x1": -0.4, "x2": 0, "x3": 0.4}, -0.75, 0.75, log=False)
        | _several("Mortality d{s}", {"d1": 0.2, "d2": 0.2, "d3": 0.2}, 0.001, 2)
        | {"shape": Buttons("Shape of the diets", ["bell", "parabola", "normal", "triangle"])}
        | _several(
            "Standard deviation w{s}", {"w1": 0.2, "w2": 0.2, "w3": 0.2}, 0.05, 0.25, log=False
        )
        | _growth_laws(),
        _duration(200),
        views=[
            ResourceAxis(
                "resource axis x", -1.5, 1.5, drag={"N1": "x1", "N2": "x2", "N3": "x3"}, draw=True
            ),
            TimeSeries(),
        ],
        controls=["d1", "d2", "d3"],
        examples={
            "Three species coexist": {},
            "The middle species is squeezed out": {
                "x1": -0.15,
                "x3": 0.15,
                "d1": 0.4,
                "d2": 0.4,
                "d3": 0.4,
            },
            "No food is left for the middle species": efficient,
            "The same, with food that flows in": efficient
            | {"growth": "chemostat", "duration": 20_000},
        },
    )
