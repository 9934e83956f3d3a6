"""Choices for lesson 10. See "Writing a choice" in book/reference/problems.md."""

import numpy as np
from scipy.integrate import odeint

from limsim.site._classroom._quiz import Choice, Graph


def _rates(numbers, K, alpha, attack, break_even):
    """Per-capita rates of two competitors and their enemy. Each unit of room gives 1% a year."""
    prey, enemies = np.array(numbers[:2]), numbers[2]
    room = K - prey - alpha * prey[::-1] - np.multiply(attack, enemies)
    return np.append(room / 100, 0.3 * (np.dot(attack, prey) / (max(attack) * break_even) - 1))


def _run(start, years, *settings):
    """The numbers in each of these years. Logarithms keep a rare species from being rounded to zero."""
    present = np.array(start) > 0
    logs = odeint(lambda logs, year: present * _rates(present * np.exp(logs), *settings), np.log(np.where(present, start, 1)), years, rtol=1e-4, atol=1e-4)
    return present * np.exp(logs)


def how_does_the_resident_harm(pick):
    """course/enemies: Shared food, or a shared enemy?"""
    K, alpha, attack, level = np.array([100, pick(50, 90, 10)]), pick(0, 1) * pick(0.5, 0.9, 0.2), (10, pick(0, 1) * pick(5, 9, 2)), pick(30, 50, 10)
    settings = K, alpha, attack, level
    mussels, _, predators = _run([100, 0, 1], [0, 200], *settings)[-1]

    def rate(mussels, predators):
        return round(100 * _rates([mussels, 0, predators], *settings)[1])

    empty, full, at_P, on_line = rate(0, 0), rate(100, 0), rate(mussels, predators), rate(mussels, 0)
    slopes, is_below = full < empty, at_P < on_line
    food = "Without predators, more mussels " + ("make the barnacles grow more slowly, so the mussels take resources that the barnacles need." if slopes else "make no difference to the barnacles, so the mussels take no resources that the barnacles need.")
    enemy = f"Compare P with the line at the same number of mussels, {level}. " + (
        "P is lower, so the predators that the mussels feed also kill barnacles. This is apparent competition." if is_below else "P is on the line, so the predators do not kill barnacles."
    )
    if slopes and at_P > full:
        enemy += " P is above the right end of the line only because the predators have made the mussels fewer."
    texts = {
        (True, False): "They use the barnacles' resources, but do not feed an enemy of the barnacles.",
        (False, True): "They feed an enemy of the barnacles, but do not use the barnacles' resources.",
        (True, True): "They use the barnacles' resources, and they also feed an enemy of the barnacles.",
        (False, False): "They neither use the barnacles' resources nor feed an enemy of the barnacles.",
    }
    return Choice(
        "We measure the per-capita growth rate of an invented barnacle when it is rare. The line shows rocks without predators, on which we keep different numbers of mussels. "
        "The point P shows a rock on which mussels and a predator that eats them have settled. The mussels and barnacles do not fight, and the predator acts only by killing. "
        "What do these results show about the mussels?",
        options={key: (text, food if key[0] != slopes else enemy) for key, text in texts.items()},
        by_model=(alpha > 0, attack[1] > 0),
        by_working=(slopes, is_below),
        working=f"{food} {enemy}",
        graph=Graph(
            "number of mussels",
            "barnacles' growth, % a year",
            lines={"no predators": ([0, 100], [empty, full])},
            points={"P": (level, at_P)},
            xlim=(0, 100),
            ylim=(min(full, at_P, 0) - 10, 100),
            alt=f"A straight line runs from a growth rate of {empty}% with no mussels to {full}% with 100 mussels. At {level} mussels, the line is at {on_line}%. The point P is at {level} mussels and {at_P}%.",
        ),
    )


def add_a_specialist(pick):
    """course/enemies: Predict the effect of a specialist"""
    eaten, K_eaten, K_safe, level = pick(0, 1), pick(80, 120, 20), pick(20, 140, 20), pick(20, 60, 20)
    if K_safe in (K_eaten, level) or K_eaten - level < 40:
        return None
    order = 1 if eaten == 0 else -1
    settings = np.array([K_eaten, K_safe])[::order], 1, (10, 0)[::order], level
    host, other = "AB"[::order]
    years = np.arange(0, 50.5, 0.5)
    alone = [_run([*(settings[0] * one), 0.5], years, *settings)[:, each] for each, one in enumerate(np.eye(2))]
    end = _run([20, 20, 1], [0, *range(50, 301, 50)], *settings)[-1]
    host_invades, other_invades = K_eaten > K_safe, K_safe > level
    host_test = f"{other} alone settles at {K_safe} and feeds no insects. " + (
        f"That is below {host}'s carrying capacity of {K_eaten}, so rare {host} increases." if host_invades else f"That is above {host}'s carrying capacity of {K_eaten}, so rare {host} has no room, even without its enemy."
    )
    other_test = f"The insects hold {host} at {level}. " + (
        f"That is below {other}'s carrying capacity of {K_safe}, and the insects ignore {other}, so rare {other} increases." if other_invades else f"That is still above {other}'s carrying capacity of {K_safe}, so rare {other} has no room, although nothing eats it."
    )
    return Choice(
        "Two invented plants, A and B, use exactly the same resources, so the competition coefficient is 1 in both directions. An insect eats only one of them, and has no other food. "
        "The graph shows each plant growing alone in its own plot. Each was at its carrying capacity until year 10, when we added the insect to both plots. "
        "Now we put both plants and the insect into one plot of the same kind. Which plants will we find many years later?",
        options={
            **{name: (f"Only plant {name}.", other_test if name == host and other_invades else host_test if name == other and host_invades else f"{host_test} {other_test}") for name in "AB"},
            "AB": ("Both plants.", f"A specialist does not always allow coexistence. {other_test if host_invades else host_test}"),
            "either": ("Only the plant that starts more common.", f"That needs both plants to decrease when they are rare. {host_test if host_invades else other_test}"),
        },
        never="either",
        by_model="".join(name for name, plants in zip("AB", end, strict=False) if plants > 0.01),
        by_working="".join(sorted(host * host_invades + other * other_invades)),
        working=f"The insect eats {host}. Do the invasion test for each plant, and count the enemies that the resident feeds. {host_test} {other_test}",
        graph=Graph(
            "year",
            "number of plants",
            lines={f"{name} alone": (np.r_[0, 10 + years], np.r_[plants[0], plants]) for name, plants in zip("AB", alone, strict=True)},
            xlim=(0, 60),
            ylim=(0, 150),
            alt=f"Two lines through 60 years. {other} stays at {K_safe} plants throughout. {host} stays at {K_eaten} until year 10. It then falls, and settles at {level}.",
        ),
    )
