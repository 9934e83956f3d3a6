"""Choices for lesson 4. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim import curves, overlap
from limsim.lotka_volterra import LotkaVolterra
from limsim.site._classroom._quiz import Choice, Graph

# What happens; what it multiplies the separation and the ratio by; and why.
CHANGES = [
    ("both utilization curves become twice as wide. Their peaks and the carrying capacities stay the same", 0.5, 1, "Doubling the width halves the separation, so P moves to the left"),
    ("the distance between the two peaks is halved. The widths and the carrying capacities stay the same", 0.5, 1, "Halving the distance halves the separation, so P moves to the left"),
    ("a disease halves the native's carrying capacity. The diets and the newcomer's carrying capacity stay the same", 1, 2, "A weaker native makes the newcomer stronger in comparison, so P moves up"),
    ("a disease halves the newcomer's carrying capacity. The diets and the native's carrying capacity stay the same", 1, 0.5, "The newcomer becomes weaker in comparison with the native, so P moves down"),
]


def _bees(positions, capacities):
    return LotkaVolterra(overlap.competition_matrix(curves.Normal(), positions), capacities)


def _survivors(positions, capacities):
    return tuple((_bees(positions, capacities).outcome().densities > 1e-6).tolist())


def _window(separation):
    alpha = np.exp(-(separation**2) / 4)
    return alpha, 1 / alpha


def move_in_the_window(pick):
    """course/limit: Predict a change in the coexistence window"""
    separation, ratio, (change, sideways, upwards, moves) = pick(1, 2.4, 0.2), pick(0.5, 1.8, 0.1), CHANGES[pick(0, 3)]
    after = separation * sideways, ratio * upwards
    (bottom, top), (low, high) = _window(separation), _window(after[0])
    if not bottom + 0.15 < ratio < top - 0.15 or after[1] > 2.8 or min(abs(after[1] - low), abs(after[1] - high)) < 0.15:
        return None
    place = f"{moves}, to a separation of {after[0]:g} and a ratio of {after[1]:g}. There the window runs from about {low:.2f} to {high:.2f}."
    result = (
        "The pair is below the window. The food that the native leaves is too little to make up for the newcomer's disadvantage." if after[1] < low
        else "The pair is above the window. The food that the newcomer leaves is too little to make up for the native's disadvantage." if after[1] > high
        else "The pair is still inside the window. The species are evenly enough matched for diets that are this similar."
    )
    separations = np.linspace(0, 2.5, 101)
    lower = overlap.alpha(curves.Normal(), separations)
    return Choice(
        "Two invented bees, a native and a newcomer, compete only by taking nectar. The graph shows the edges of their coexistence window. Up the side is the newcomer's carrying capacity, K₂, divided by the native's, K₁. "
        f"The bees coexist at the point P, with a separation of {separation:g} and a ratio of {ratio:g}. Now {change}. What will we find many years later?",
        options={
            (True, True): ("Both species are still there.", f"{place} {result}"),
            (True, False): ("The native has excluded the newcomer.", f"That happens only below the window. {place}"),
            (False, True): ("The newcomer has excluded the native.", f"That happens only above the window. {place}"),
            (False, False): ("Only the species that was more common is left, whichever that was.", "That would be a priority effect, in which neither species can increase when it is rare. Here the coefficient is below 1, so the species with the higher carrying capacity can always increase."),
        },
        never=(False, False),
        by_model=_survivors([0, after[0]], [100, 100 * after[1]]),
        by_working=(after[1] < high, after[1] > low),
        working=f"{place} {result}",
        graph=Graph(
            "separation, d/w",
            "ratio, K₂/K₁",
            lines={"upper edge": (separations, 1 / lower), "lower edge": (separations, lower)},
            points={"P": (separation, ratio)},
            xlim=(0, 2.5),
            ylim=(0, 3),
            alt="Two curves start together at a ratio of 1, and move apart as the separation grows. "
            + " ".join(f"At a separation of {each:g}, they are at {_window(each)[0]:.2f} and {_window(each)[1]:.2f}." for each in (separation / 2, separation))
            + " The point P lies between them.",
        ),
    )


def why_the_newcomer_fails(pick):
    """course/limit: Why does the newcomer fail in this valley?"""
    native, poorer, ratio, separation = pick(60, 140, 20), pick(2, 3), pick(0.7, 0.9, 0.1), 1.4
    first = [poorer * native, round(poorer * native * ratio)]
    second = [native, round(native * ratio)]
    # The diets' positions and the carrying capacities. The newcomer is always the second species.
    valleys = {
        "weaker": ([0, separation], [native, second[1] // 2]),
        "diets": ([0, separation / 3], second),
        "third": ([0, separation, 2 * separation], [*second, native]),
    }
    cause = list(valleys)[pick(0, 2)]
    positions, capacities = valleys[cause]
    if not all(_survivors([0, separation], first)) or _survivors(positions, capacities)[1]:
        return None
    lives_in_cage = _survivors(positions[:2], capacities[:2])[1]
    shares = [round(100 * each[1] / each[0]) for each in (first, capacities)]
    answer = "third" if lives_in_cage else "weaker" if shares[1] < shares[0] else "diets"
    matched = f"The newcomer's carrying capacity is {shares[0]}% of the native's in the first valley, and {shares[1]}% in the second."
    cage = "In the cages the two species coexist, so the native alone cannot exclude the newcomer." if lives_in_cage else "The newcomer dies out even in the cages, where the native is its only competitor."
    return Choice(
        "Two invented bees, a native and a newcomer, follow the Lotka-Volterra equations, and compete only for nectar. They coexist in one valley, which has no other bees. In a second valley, the newcomer always dies out. "
        "That valley has less nectar, and it differs in at most one other way. We build large cages of equal size over the flowers in both valleys. "
        f"Alone in a cage, the native reaches {first[0]} nests in the first valley, and {capacities[0]} in the second. Alone, the newcomer reaches {first[1]} nests in the first valley, and {capacities[1]} in the second. "
        f"When only these two species share a cage in the second valley, the newcomer {'persists' if lives_in_cage else 'dies out'}. Why does the newcomer fail in the second valley?",
        options={
            "weaker": ("The two species are less evenly matched there.", f"{matched} So they are just as evenly matched as before."),
            "diets": ("The two species have more similar diets there.", cage if lives_in_cage else f"{matched} That is the one other difference between the valleys, so the diets are as before."),
            "third": ("A third species takes nectar that the native leaves.", f"{cage} So a third species is not the cause."),
            "poor": ("Less nectar for both is enough to explain it.", "If both carrying capacities fall by the same share, the native has fewer nests too, and uses up the same share of the newcomer's room. The window depends on the ratio of the carrying capacities, and not on their size."),
        },
        never="poor",
        by_model=cause,
        by_working=answer,
        working=f"{matched} {cage} " + {
            "weaker": "Its disadvantage has grown, and the same difference in diet can no longer make up for it.",
            "diets": "Its disadvantage is the same, so the coexistence window must be narrower. That means that the diets are more similar.",
            "third": "Outside the cages, another competitor must take the food that the native leaves.",
        }[answer],
    )
