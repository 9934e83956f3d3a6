"""Choices for lesson 7. See "Writing a choice" in book/reference/problems.md."""

import numpy as np
from scipy.optimize import brentq

from limsim.site._classroom._quiz import Choice, Graph

RULES = (
    "The fish compete only by eating. Each extra fish lowers the level of a food in proportion to its attack rate on that food, until the food is extinct. "
    "A few plankton keep arriving from other lakes, so an extinct food can return."
)


def _left(attack, fish):
    """The level of each food. ``attack`` has a row for the blue fish, and one for the orange."""
    return np.maximum(100 - np.dot(fish, attack), 0)


def _blue_catch(attack, fish):
    return np.dot(attack[0], _left(attack, fish))


def read_the_food_that_is_left(pick):
    """course/resources: Read the food that is left"""
    outer, inner, shared, fish = pick(1, 6), pick(1, 6), pick(1, 3), pick(10, 45, 5)
    eaten = fish * np.array([outer, inner, 2 * shared])
    if min(abs(eaten - 100)) < 20 or not min(eaten) < 100 < max(eaten):
        return None
    attack = [[outer, inner, shared, 0, 0], [0, 0, shared, inner, outer]]
    left = _left(attack, [fish, fish])
    by_blue, by_orange = (_blue_catch(attack, [fish, fish]) - _blue_catch(attack, fish + one) for one in np.eye(2))
    own = " and ".join(f"size {size}" for size in (1, 2) if left[size - 1])
    if not left[2]:
        answer, why = "none", f"Size 3 is the only food that both species can eat, and it is extinct. So an orange fish takes nothing that a blue fish could catch. The blue fish live on {own}, and α is 0."
    elif own:
        answer, why = "less", f"Size 3 survives, and a fish of either species takes the same amount of it. But the blue fish also live on {own}, which only another blue fish can take. So α is between 0 and 1."
    else:
        answer, why = "same", "Sizes 1 and 2 are extinct, so the blue fish live only on size 3. A fish of either species takes the same amount of that food. So α is 1, although the diets differ."
    return Choice(
        f"A lake has five sizes of plankton, and two invented fish. The blue fish attack sizes 1, 2 and 3, at the rates {outer}, {inner} and {shared}. "
        f"The orange fish attack sizes 3, 4 and 5, at the rates {shared}, {inner} and {outer}. {RULES} The graph shows the food after both species have settled. "
        "We add one more orange fish. How much does this lower the catch of each blue fish?",
        options={
            "none": ("It does not lower the catch of a blue fish by any amount.", "That needs the shared food to be extinct. Other sizes have gone, but size 3 is still there, and the new fish takes some of it."),
            "less": ("It lowers it, but less than one more blue fish would.", f"The diets alone suggest this, but a fish can take only food that is still there. {why}"),
            "same": ("It lowers it exactly as much as one more blue fish would.", f"That needs the blue fish to live only on the shared food. But they still have {own}, which orange fish cannot take."),
            "more": ("It lowers it more than one more blue fish would.", "Scarce food does not make a competitor worse than a member of the same species. A blue fish takes just as much of size 3 as an orange fish does, and no other size is shared."),
        },
        never="more",
        by_model="none" if by_orange == 0 else {-1: "less", 0: "same", 1: "more"}[np.sign(by_orange - by_blue)],
        by_working=answer,
        working=why,
        graph=Graph(
            "size of plankton",
            "plankton in a litre",
            lines={"without fish": ([0.5, 5.5], [100, 100])},
            dots={"with the fish": (range(1, 6), left)},
            xlim=(0.5, 5.5),
            ylim=(-5, 105),
            alt=f"Without fish, a litre has 100 plankton of each size. With the fish, it has {', '.join(f'{level} of size {size}' for size, level in enumerate(left, 1))}.",
        ),
    )


def find_the_shared_food(pick):
    """course/resources: What happened to the shared food?"""
    shared, requirement, now = pick(2, 3), pick(30, 90, 5), pick(4, 36, 4)
    attack = [[1, shared, 0], [0, shared, 1]]
    bend = 100 / shared - (100 - requirement)  # the orange fish that finish the medium plankton
    if -3 < bend < 10 or abs(now - bend) < 6:
        return None
    orange = np.arange(41)
    blue = np.array([brentq(lambda n, m=m: _blue_catch(attack, [n, m]) - requirement, 0, 100) for m in orange])
    falls_now, falls_at_first = (blue[at] - blue[at + 1] > 0.1 for at in (now, 0))
    if falls_now:
        why = "At P the line slopes down, so one more orange fish still harms the blue fish. It can do that only by taking medium plankton, so some are left. Without orange fish, even more are left."
    elif falls_at_first:
        why = "At P the line is level, so one more orange fish does no harm: no medium plankton are left to take. But the line slopes down near zero. So the blue fish alone leave some medium plankton, which the first orange fish can take."
    else:
        why = "The whole line is level, so even the first orange fish does no harm. The blue fish alone keep the medium plankton extinct, while they live on the small plankton."
    course = f"falls steadily to {blue[-1]:.0f} blue fish at {min(bend, 40):.0f} orange fish" + ", and is level after that" * (bend < 40) if falls_at_first else "is level all the way to 40 orange fish"
    return Choice(
        f"Invented blue fish eat small and medium plankton. Orange fish eat medium and large plankton. {RULES} "
        "We keep a fixed number of orange fish in a lake, and let the blue fish settle. The graph shows the result for each number of orange fish. "
        "The lake is now at P. Does it have medium plankton? Will it have them if we remove all the orange fish, and wait?",
        options={
            (True, True): ("It has them now, and it will still have them after the removal.", "If medium plankton were left, one more orange fish would take some, and the blue fish would become fewer. But the line is level at P."),
            (False, True): ("It has none now, but they will return after the removal.", why if falls_now else f"They would return only if the orange fish were needed to keep them extinct. {why}"),
            (False, False): ("It has none now, and it will still have none after the removal.", why if falls_now else f"A few more orange fish do no harm, but a complete removal is a different experiment. {why}"),
            (True, False): ("It has them now, but they will be lost after the removal.", "The removal cannot make medium plankton scarcer. The blue fish may increase afterwards, but only because they have more of that food."),
        },
        never=(True, False),
        by_model=tuple(_left(attack, [blue[at], at])[1] > 0 for at in (now, 0)),
        by_working=(falls_now, falls_at_first),
        working=why,
        graph=Graph(
            "number of orange fish",
            "number of blue fish",
            lines={"blue fish, settled": (orange, blue)},
            points={"P": (now, blue[now])},
            xlim=(0, 40),
            ylim=(0, 1.2 * blue[0]),
            alt=f"A line starts at {blue[0]:.0f} blue fish and no orange fish. It {course}. The point P is on the line, at {now} orange fish.",
        ),
    )
