"""Choices for lesson 5. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim.lotka_volterra import LotkaVolterra
from limsim.niche import differences
from limsim.site._classroom._quiz import Choice, Graph


def _plants(rho, ratio, r=1):
    return LotkaVolterra([[1, rho], [rho, 1]], [100 * ratio, 100], r)


def _invasion_rates(model):
    return np.array([model.invasion_rate(each) for each in (0, 1)])


def _advantage(pair):
    return max(pair.fitness_ratio, 1 / pair.fitness_ratio)


def stabilizing_or_equalizing(pick):
    """textbook/niche-fitness: Which change moved the sensitivities?"""
    rho, advantage, factor, stronger = pick(0.4, 0.9, 0.1), pick(1.2, 3, 0.2), pick(1.5, 2, 0.25), pick(0, 1)
    settings = [(rho, advantage), [(rho / factor, advantage), (rho * factor, advantage), (rho, advantage / factor), (rho, advantage * factor)][pick(0, 3)]]
    if any(overlap > 0.95 or lead < 1.2 or overlap * lead > 1.5 or overlap / lead < 0.15 for overlap, lead in settings):
        return None
    models = [_plants(overlap, 1 / lead if stronger else lead) for overlap, lead in settings]
    before, after = (np.round(1 - _invasion_rates(model), 2) for model in models)
    if min(abs(after - before)) < 0.13:
        return None
    old, new = map(differences, models)
    strong = before.argmin()
    strong_rose, weak_rose = (bool(after[each] > before[each]) for each in (strong, 1 - strong))
    winner, loser = "AB"[strong], "AB"[1 - strong]
    seen = f"A's sensitivity went from {before[0]:g} to {after[0]:g}, and B's went from {before[1]:g} to {after[1]:g}."
    together = "A change in the niche overlap moves both sensitivities in the same direction."
    opposite = "A change in the fitness ratio helps one species at the other's expense, so it moves the sensitivities in opposite directions."
    if strong_rose == weak_rose:
        meaning = f"Both species now suffer {'more, so the overlap rose' if weak_rose else 'less, so the overlap fell. This change is stabilizing'}."
    else:
        meaning = f"{winner} was the stronger competitor, because it had the lower sensitivity. " + (f"It now suffers more, and {loser} suffers less. This change is equalizing." if strong_rose else f"It now suffers even less, and {loser} suffers more. So the fitness difference grew.")
    niche, fitness = (f"{seen} {meaning}", f"{opposite} But {seen}") if strong_rose == weak_rose else (f"{together} But {seen}", f"{seen} {meaning}")
    return Choice(
        "Two invented annual plants, A and B, compete for water. We measure their sensitivities before and after a change in their field. The graph shows the results. "
        "The change affected either the niche overlap or the fitness ratio, but not both. Which explanation fits?",
        options={
            (False, False): ("The two species now take less of their water from the same layer of soil.", niche),
            (True, True): ("The two species now take more of their water from the same layer of soil.", niche),
            (True, False): ("A disease has weakened the species that used to be the stronger competitor.", fitness),
            (False, True): ("A disease has weakened the species that used to be the weaker competitor.", fitness),
        },
        by_model=(_advantage(new) < _advantage(old), _advantage(new) > _advantage(old)) if np.isclose(old.overlap, new.overlap) else (new.overlap > old.overlap,) * 2,
        by_working=(strong_rose, weak_rose),
        working=f"{together if strong_rose == weak_rose else opposite} {seen} {meaning}",
        graph=Graph(
            "sensitivity of A",
            "sensitivity of B",
            lines={"equal sensitivities": ([0, 1.6], [0, 1.6])},
            points={"before": tuple(before), "after": tuple(after)},
            xlim=(0, 1.8),
            ylim=(0, 1.6),
            alt="Two points, and a diagonal line on which the sensitivities are equal. "
            + " ".join(f'The point "{name}" is at {a:g} for A and {b:g} for B.' for name, (a, b) in [("before", before), ("after", after)]),
        ),
    )


def can_equalizing_help(pick):
    """textbook/niche-fitness: Can weakening one species keep both?"""
    shares = [(0.25, 0.75), (0.5, 0.75), (0.25, 1.25), (0.25, 1.5), (0.25, 2), (0.5, 2), (0.75, 2), (1.25, 1.5)][pick(0, 7)]
    shares, alone = shares if pick(0, 1) else shares[::-1], np.array([pick(20, 80, 20), pick(20, 80, 20)])
    rho, ratio = np.sqrt(shares[0] * shares[1]), np.sqrt(shares[1] / shares[0])
    model = _plants(rho, ratio, alone / 100)
    invading = np.round(100 * _invasion_rates(model)).astype(int)
    if alone[0] == alone[1] or abs(invading[0] - invading[1]) < 15 or min(abs(invading)) < 10:
        return None
    if all(invading > 0):
        by_model = "neither"
    else:  # Weaken the stronger species until the two are evenly matched, which is the best that it can do.
        by_model = "AB"[model.K.argmax()] if all(_invasion_rates(_plants(rho, 1, alone / 100)) > 1e-9) else "impossible"
    lost = 1 - invading / alone
    strong, weak = "AB"[lost.argmin()], "AB"[lost.argmax()]
    answer = "neither" if max(lost) < 1 else strong if lost.prod() < 1 else "impossible"
    read = " ".join(f"{name}'s growth rate falls from {alone[n]} to {invading[n]}, so its sensitivity is {alone[n] - invading[n]}/{alone[n]} = {lost[n]:g}." for n, name in enumerate("AB"))
    why = {
        "neither": "Both sensitivities are below 1, so each species already increases when it is rare.",
        strong: f"{weak} cannot recover from rarity, and {strong} is the stronger competitor, because it has the lower sensitivity. The niche overlap is {rho:.2f}. If we weaken {strong} until the two are evenly matched, both sensitivities equal that overlap, which is below 1.",
        "impossible": f"The niche overlap is {rho:.3g}, which is not below 1. Weakening a species lowers one sensitivity but raises the other, so they can never both be below 1. Only a stabilizing change could help.",
    }[answer]
    return Choice(
        f"Two invented annual plants, A and B, follow the Lotka-Volterra equations. In a bare field, a few plants of A increase by {alone[0]}% a year, and a few of B by {alone[1]}%. "
        "The graph shows how each species' per-capita growth rate, when it is rare, falls as the other species becomes more common. "
        "A farmer wants each species to be able to recover from rarity. She can weaken either species by any amount, which changes the fitness ratio but not the niche overlap. What should we tell her?",
        options={
            **{name: (f"She needs to weaken species {name}, by a suitable amount.", f"{read} {why}") for name in "AB"},
            "neither": ("She does not need to weaken either of the species.", f"That needs both invasion rates to be positive. But {weak}'s is negative when the other species is at its carrying capacity."),
            "impossible": ("She cannot succeed unless the niche overlap falls.", f"{read} {why}"),
        },
        by_model=by_model,
        by_working=answer,
        working=f"{read} {why}",
        graph=Graph(
            "other species, as % of its carrying capacity",
            "growth rate, in % a year",
            lines={**{f"rare {name}": ([0, 100], [alone[n], invading[n]]) for n, name in enumerate("AB")}, "no growth": ([0, 100], [0, 0])},
            points={f"{name}: {invading[n]}".replace("-", "−"): (100, invading[n]) for n, name in enumerate("AB")},
            xlim=(0, 124),
            ylim=(min(*invading, 0) - 10, max(alone) + 15),
            alt="Two straight lines. " + " ".join(f"The growth rate of rare {name} falls from {alone[n]}% a year in a bare field to {invading[n]}% when the other species is at its carrying capacity." for n, name in enumerate("AB")),
        ),
    )
