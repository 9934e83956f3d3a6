"""The simulator's models built again from the names in its manual, and settings to try them at."""

import numpy as np

from limsim import curves, growth
from limsim.continuum import Community
from limsim.energy import EnergyModel
from limsim.functional_response import ConsumerPair
from limsim.lotka_volterra import LotkaVolterra
from limsim.supply import SupplyModel


def pick(p, names):
    return tuple(p[name] for name in names.split())


def growth_law(p):
    if p["growth"] == "chemostat":
        return growth.Chemostat(supply=p["supply"], loss=p["loss"])
    if p["growth"] == "immigration":
        return growth.LogisticWithImmigration(p["immigration"], r=p["r"], K=p["K"])
    if p["growth"] == "theta-logistic":
        return growth.ThetaLogistic(p["theta"], r=p["r"], K=p["K"])
    return growth.Logistic(r=p["r"], K=p["K"])


def lotka_volterra(p):
    alpha = [[1, p["alpha12"]], [p["alpha21"], 1]]
    return LotkaVolterra(alpha, K=pick(p, "K1 K2"), r=pick(p, "r1 r2"))


def supply(p):
    return SupplyModel(
        capture=[pick(p, "C11 C12 C13"), pick(p, "C21 C22 C23")],
        supply=pick(p, "F1 F2 F3"),
        loss=pick(p, "S1 S2 S3"),
        requirement=pick(p, "T1 T2"),
        conversion=pick(p, "b1 b2"),
    )


def energy(p):
    return EnergyModel(
        shared=pick(p, "I01 I02"),
        exclusive=pick(p, "IE1 IE2"),
        beta=p["beta"],
        cost=pick(p, "C1 C2"),
        interference=(pick(p, "gamma11 gamma12"), pick(p, "gamma21 gamma22")),
        conversion=pick(p, "R1 R2"),
        shared_saturation=pick(p, "Y1 Y2"),
        exclusive_saturation=pick(p, "y1 y2"),
    )


def functional_response(p):
    lesser = p["capture"] * p["overlap"] / 2
    response = p["response"].replace(" ", "")
    pair = ConsumerPair(
        (p["capture"] - lesser, lesser), pick(p, "eta1 eta2"), response, growth_law(p)
    )
    return pair.with_requirement(pick(p, "T1 T2"), conversion=p["b"])


def continuum(p):
    def diet(sd):
        if p["shape"] in ("bell", "parabola"):
            return curves.Beta(2, 2) if p["shape"] == "bell" else curves.Beta(1, 1)
        return curves.Normal(sd) if p["shape"] == "normal" else curves.Triangular(sd)

    diets = [diet(sd) for sd in pick(p, "w1 w2 w3")]
    return Community(diets, pick(p, "x1 x2 x3"), pick(p, "d1 d2 d3"), growth_law(p))


BUILDERS = {
    "lotka-volterra": lotka_volterra,
    "supply": supply,
    "energy": energy,
    "functional-response": functional_response,
    "continuum": continuum,
}


def settings(inputs, seed, anywhere=15):
    """Each end of each slider, with the others drawn near their first values; then all anywhere.

    The choices are drawn again until the slider at its end is one that they use.
    """
    generator = np.random.default_rng(seed)

    def draw(each, is_near):
        low, high, value = each["low"], each["high"], each["value"]
        if "options" in each:
            return int(generator.integers(high + 1))
        if not each["log"]:
            low, high = (max(low, value - 1), min(high, value + 1)) if is_near else (low, high)
            return round(generator.uniform(low, high), 4)
        if not low and generator.random() < (0.6 if is_near and not value else 0.1):
            return 0.0
        middle = value or high / 300
        ends = (middle / 2.5, middle * 2.5) if is_near else (low or high / 1e4, high)
        return float(np.clip(float(f"{np.exp(generator.uniform(*np.log(ends))):.4g}"), low, high))

    def ignored(values):
        choices = [(each, value) for each, value in zip(inputs, values, strict=True)]
        return [name for each, k in choices if "options" in each for name in each["unused"][k]]

    for place, each in enumerate(inputs):
        for end in range(each["high"] + 1) if "options" in each else (each["low"], each["high"]):
            while each["name"] in ignored(values := [draw(other, True) for other in inputs]):
                pass
            yield [*values[:place], end, *values[place + 1 :]]
    for _ in range(anywhere):
        yield [draw(each, False) for each in inputs]


def named(inputs, values):
    return {
        each["name"]: each["options"][int(value)] if "options" in each else value
        for each, value in zip(inputs, values, strict=True)
    }
