"""Choices for lesson 1. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim.lotka_volterra import LotkaVolterra
from limsim.site._classroom._quiz import Choice, Graph

NAMES = ("rats", "mice")
OWNERS = ("rats'", "mice's")
AXES = ("number of rats, N₁", "number of mice, N₂")
SETTING = "Invented rats and mice follow the Lotka-Volterra competition equations."


def _pair(pick):
    """A model, drawn by the ends of its isoclines so that they are easy to read."""
    K1, K2, rats_that_stop_mice, mice_that_stop_rats = (pick(60, 200, 20) for _ in range(4))
    if min(abs(K1 - rats_that_stop_mice), abs(K2 - mice_that_stop_rats)) < 40:
        return None
    return LotkaVolterra([[1, K1 / mice_that_stop_rats], [K2 / rats_that_stop_mice, 1]], [K1, K2], r=2)


def _ends(model, species):
    """Where this species' isocline meets the rats' axis, and where it meets the mice's."""
    return np.round(model.K[species] / model.alpha[species]).astype(int).tolist()


def _phase_plane(ends, more="", **points):
    return Graph(
        *AXES,
        lines={name: ([rats, 0], [0, mice]) for name, (rats, mice) in ends.items()},
        points=points,
        alt="A phase plane with two straight lines. "
        + " ".join(
            f'The line "{name}" runs from {rats} rats and no mice to {mice} mice and no rats.'
            for name, (rats, mice) in ends.items()
        )
        + more,
    )


def _isoclines(model):
    return {f"{OWNERS[each]} isocline": _ends(model, each) for each in (0, 1)}


def _survivors(model, start):
    return tuple((model.outcome(start).densities > 1e-3).tolist())


def read_the_isoclines(pick):
    """primer: Read the isoclines"""
    if (model := _pair(pick)) is None:
        return None
    (K1, stop_rats), (stop_mice, K2) = _ends(model, 0), _ends(model, 1)
    rats_invade, mice_invade = stop_rats > K2, stop_mice > K1
    rats_alone = f"{K1} rats lie {'below' if mice_invade else 'above'} the mice's isocline"
    mice_alone = f"{K2} mice lie {'below' if rats_invade else 'above'} the rats' isocline"
    return Choice(
        f"{SETTING} The graph shows their isoclines. We release some of each species, and wait for many years. What happens?",
        options={
            (True, True): ("The two species coexist, whatever the starting numbers.", f"That needs each species to increase when it is rare. But {mice_alone if mice_invade else rats_alone}, so one invasion fails."),
            (True, False): ("The rats exclude the mice, whatever the starting numbers.", f"That needs rare rats to increase, and rare mice to decrease. But {rats_alone if mice_invade else mice_alone}."),
            (False, True): ("The mice exclude the rats, whatever the starting numbers.", f"That needs rare mice to increase, and rare rats to decrease. But {mice_alone if rats_invade else rats_alone}."),
            (False, False): ("One species excludes the other, and the starting numbers decide which.", f"A priority effect needs each species to decrease when it is rare. But {rats_alone if mice_invade else mice_alone}, so one invasion succeeds."),
        },
        by_model=(_survivors(model, [0.01, K2])[0], _survivors(model, [K1, 0.01])[1]),
        by_working=(rats_invade, mice_invade),
        working=f"Do the invasion test. A species increases only below its own isocline. Alone, the rats settle at {K1}, where their "
        f"isocline meets their own axis. These {rats_alone}, so rare mice {'increase' if mice_invade else 'decrease'}. "
        f"Alone, the mice settle at {K2}. These {mice_alone}, so rare rats {'increase' if rats_invade else 'decrease'}.",
        graph=_phase_plane(_isoclines(model)),
    )


def predict_a_removal(pick):
    """primer: Predict the result of a disturbance"""
    if (model := _pair(pick)) is None or not model.feasible or min(model.equilibrium()) < 20:
        return None
    target, is_removal = pick(0, 1), pick(0, 1)
    start = model.equilibrium() * np.where(np.arange(2) == target, 0.5 if is_removal else 1.5, 1)
    (K1, _), (stop_mice, K2) = _ends(model, 0), _ends(model, 1)
    is_stable, favoured = stop_mice > K1, 1 - target if is_removal else target
    action = f"remove half of the {NAMES[target]}" if is_removal else f"release more {NAMES[target]}, so that their number rises by half"
    if is_stable:
        why = "each species increases when it is rare, so E is a stable equilibrium"
        then = "The populations return to it after any disturbance that leaves some of each."
    else:
        why = "each species decreases when it is rare, so E is an unstable equilibrium"
        then = f"This is a priority effect. The disturbance favours the {NAMES[favoured]}, and their lead grows until they exclude the {NAMES[1 - favoured]}."
    side, (rats, mice) = "below" if is_stable else "above", model.equilibrium()
    return Choice(
        f"{SETTING} The graph shows their isoclines. The populations are exactly at the point E. On one day we {action}. "
        "After that we leave them alone. What will we find many years later?",
        options={
            (True, True): ("Both species, with the same numbers as at E.", f"Populations do not always return to the place where the isoclines cross. Here {why}."),
            (True, False): ("Only the rats, at their carrying capacity.", f"Here {why}. {then}"),
            (False, True): ("Only the mice, at their carrying capacity.", f"Here {why}. {then}"),
            "changed": ("Both species, but with different numbers from those at E.", "One disturbance moves the populations, but it does not move the isoclines. The two species can both stay constant only where the lines cross."),
        },
        never="changed",
        by_model=_survivors(model, start),
        by_working=(is_stable or favoured == 0, is_stable or favoured == 1),
        working=f"Alone, the rats would settle at {K1}, which is {side} the mice's isocline. Alone, the mice would settle at {K2}, "
        f"which is {side} the rats' isocline. This means that {why}. {then}",
        graph=_phase_plane(_isoclines(model), f" They cross at the point E, near {rats:.0f} rats and {mice:.0f} mice.", E=(rats, mice)),
    )


def what_moved_the_isocline(pick):
    """primer: What moved the isocline?"""
    own, K, alpha, factor = pick(0, 1), pick(60, 120, 30), (0.5, 0.75, 1.5)[pick(0, 2)], (2 / 3, 1.5, 2)[pick(0, 2)]
    K_after, alpha_after = [(K * factor, alpha), (K, alpha / factor), (K * factor, alpha * factor)][pick(0, 2)]
    models = [LotkaVolterra([[1, a], [a, 1]], [k, k], r=2) for k, a in [(K, alpha), (K_after, alpha_after)]]
    before, after = (_ends(model, own) for model in models)
    # Measured as an ecologist would: the species alone, and one competitor's harm beside one member's.
    alone = [model.outcome(np.eye(2)[own]).densities[own] for model in models]
    losses = [2 - model.growth_rates(np.eye(2))[:, own] for model in models]
    harm = [loss[1 - own] / loss[own] for loss in losses]
    end_moved, is_parallel = before[own] != after[own], np.isclose(before[0] / before[1], after[0] / after[1], rtol=0.05)
    us, our, them = NAMES[own], OWNERS[own], NAMES[1 - own]
    capacity = f"The line meets the {our} own axis at their carrying capacity. That end {f'moved from {before[own]} to {after[own]}' if end_moved else f'stayed at {before[own]}'}."
    slope = f"The slope of the line shows how many {us} each of the {them} counts as. The two lines are {'parallel, so that did not change' if is_parallel else 'not parallel, so that changed'}."
    return Choice(
        f"{SETTING} The graph shows only the {our} isocline, before and after a change in their habitat. Think about the {our} "
        f"carrying capacity, and the competition coefficient that measures the harm done to the {us} by the {them}. Which of these changed?",
        options={
            (True, False): ("The carrying capacity changed, but the coefficient did not.", slope if end_moved else capacity),
            (False, True): ("The coefficient changed, but the carrying capacity did not.", capacity),
            (True, True): ("Both the carrying capacity and the coefficient changed.", slope if end_moved else capacity),
            (False, False): (f"Neither changed, but the {our} highest growth rate, r, did.", "The rate r sets how fast a population changes. It has no effect on where the population stops growing, so it cannot move an isocline."),
        },
        never=(False, False),
        by_model=(not np.isclose(*alone), not np.isclose(*harm)),
        by_working=(end_moved, not is_parallel),
        working=f"{capacity} {slope}",
        graph=_phase_plane({"before": before, "after": after}),
    )
