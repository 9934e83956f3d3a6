"""Choices for lesson 3. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim import curves, overlap
from limsim.lotka_volterra import LotkaVolterra
from limsim.site._classroom._quiz import Choice, Graph

PAIRS = ("A and B", "C and D")


def _bell(x, peak, width):
    return np.exp(-(((x - peak) / width) ** 2) / 2)


def compare_two_pairs_of_diets(pick):
    """course/niches: Compare two pairs of diets"""
    narrow, wide = ((1, 2), (1, 3), (1.5, 3), (2, 4))[pick(0, 3)]
    pairs = [(width * (1, 2, 4)[pick(0, 2)], width) for width in (narrow, wide)]
    if not pairs[0][0] <= pairs[1][0] <= 12:  # otherwise the distance and the width both point to the answer
        return None
    pairs = pairs if pick(0, 1) else pairs[::-1]
    edge, diets, alt = pick(0, 2), [], []
    for names, (d, w) in zip(PAIRS, pairs, strict=True):
        first = edge + round(3 * w)
        diets += [(first, w), (first + d, w)]
        alt.append(f"The curves of {names} have their peaks at {first:g} and {first + d:g} mm, and each has a width of {w:g} mm.")
        edge = round(first + d + 3 * w)
    sizes = np.linspace(0, edge, 300)
    alphas = [overlap.alpha(curves.Normal(sd=w), d) for d, w in pairs]
    separations = [d / w for d, w in pairs]
    answer = "same" if separations[0] == separations[1] else int(np.argmin(separations))
    facts = " ".join(f"For {names}, the peaks are {d:g} mm apart and the width is {w:g} mm, so the separation is {d / w:g}." for names, (d, w) in zip(PAIRS, pairs, strict=True))
    why = f"Neither the distance nor the width decides by itself. We must compare one with the other. {facts}"
    return Choice(
        "Four invented species of bird eat seeds. Species A and B live on one island, and C and D live on another. Seeds of every size are equally common. "
        "The graph shows the four utilization curves, all drawn equally tall. The two species on an island eat equally fast. Which pair has the larger competition coefficient?",
        options={
            **{n: (f"The coefficient is clearly larger for {names}.", why) for n, names in enumerate(PAIRS)},
            "same": ("The coefficient is about the same for both pairs.", why),
            "numbers": ("We cannot tell without counting the birds.", "The coefficient compares the harm done by one competitor with the harm done by one bird of the same species. It depends on the diets, and not on the numbers of birds."),
        },
        never="numbers",
        by_model="same" if np.isclose(*alphas) else int(np.argmax(alphas)),
        by_working=answer,
        working=f"{facts} " + ("Equal separations give equal coefficients, because one picture is only a stretched copy of the other." if answer == "same"
                               else f"{PAIRS[answer]} have the smaller separation. So they take more of their food from the same seeds, and their coefficient is larger."),
        graph=Graph(
            "length of seed, in mm",
            "how often it is eaten",
            lines={f"species {name}": (sizes, _bell(sizes, *diet)) for name, diet in zip("ABCD", diets, strict=True)},
            alt="Four bell-shaped curves of equal height. " + " ".join(alt),
        ),
    )


def explain_a_removal_of_bees(pick):
    """course/niches: What does the removal show?"""
    peak, width, K, side = pick(8, 12), 2, pick(80, 160, 20), (-1, 1)[pick(0, 1)]
    distance, avoids = ((3, True), (3, False), (10, False))[pick(0, 2)]
    depths = np.linspace(0, 20, 81)
    fundamental = _bell(depths, peak, width)
    # A bee that avoids its competitor visits each depth less often where the competitor feeds more.
    realized = fundamental / (1 + 100 * avoids * _bell(depths, peak + side * distance, 1.5))
    alone, together = (100 * each / np.trapezoid(each, depths) for each in (fundamental, realized))
    # The harm comes from the overlap of the fundamental niches, whether or not A then avoids B.
    nests = round(LotkaVolterra(overlap.competition_matrix(curves.Normal(sd=width), [0, distance]), [K, K]).equilibrium()[0])
    (low, high), (low_with, high_with) = (depths[each > 2][[0, -1]] for each in (alone, together))
    top_with = depths[together.argmax()]
    answer = ("deep" if top_with < peak else "shallow") if top_with != peak else "fixed" if nests < 0.9 * K else "apart"
    diet = f"Without B, species A makes more of its visits to {answer} flowers. So it can use them, but it seldom does when B is there." if top_with != peak else "A's curve is the same with B and without B, so B does not keep A away from any flowers."
    numbers = "A has about as many nests with B as without it, so B takes very little of A's nectar." if answer == "apart" else f"A has {nests} nests with B and {K} without it, so B takes nectar that A would have used."
    lesson = {"fixed": "Species can compete strongly without any change in diet.", "apart": "So the two diets hardly overlap."}.get(answer, "This is competitive release: A's realized niche was only a part of its fundamental niche.")
    return Choice(
        "Two invented bees, A and B, live in many similar meadows. Nectar limits their numbers, and they affect each other only by taking it. We remove B from half of the meadows, and wait for some years. "
        f"A meadow then has, on average, {nests} nests of A where B is present, and {K} where B was removed. The graph shows A's utilization curve in both kinds of meadow. Which explanation fits all the results?",
        options={
            **{kind: (f"B competes with A, and keeps A away from {kind} flowers that A could use.", diet) for kind in ("shallow", "deep")},
            "fixed": ("B competes with A, but A's realized niche is the same as its fundamental niche.", numbers if answer == "apart" else diet),
            "apart": ("B hardly competes with A, because the two species use different flowers.", f"{numbers} {lesson}"),
        },
        by_model=("deep" if side > 0 else "shallow") if avoids else "fixed" if distance < 2 * width else "apart",
        by_working=answer,
        working=f"{numbers} {diet} {lesson}",
        graph=Graph(
            "depth of flower, in mm",
            "% of A's visits, per mm",
            lines={"A, with B present": (depths, together)},
            dots={"A, with B removed": (depths[::2], alone[::2])},
            xlim=(0, 20),
            alt=f"Two curves, each with one peak. With B present, A visits flowers from about {low_with:.0f} to {high_with:.0f} mm deep, and most often at {top_with:.0f} mm. "
            f"With B removed, it visits flowers from about {low:.0f} to {high:.0f} mm deep, and most often at {peak} mm.",
        ),
    )
