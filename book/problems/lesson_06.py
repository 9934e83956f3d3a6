"""Choices for lesson 6. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim.energy import EnergyModel
from limsim.site._classroom._quiz import Choice, Graph


def _lizards(insects, needs, gamma):
    """Its growth rates are the surpluses, in insects a day."""
    return EnergyModel(shared=(insects, insects), cost=needs, interference=((0, gamma), (gamma, 0)))


def exploitation_or_interference(pick):
    """course/interference: What keeps the invader out?"""
    residents, need, saving, chases = pick(20, 50, 10), 12, pick(-4, 4), pick(0, 8, 2)
    if abs(saving) < 2 or saving - chases > -2:
        return None
    needs, gamma = (need - saving, need), chases / residents
    numbers = np.linspace(0, residents, 6)
    surplus = [_lizards(need * (1 + each), needs, gamma).growth_rates([1, each])[0] for each in numbers]
    first, last = round(surplus[0]), round(surplus[-1])
    island, peaceful = (_lizards(need * residents, needs, cost).invasion_rate(0) for cost in (gamma, 0))
    slope = "The catch is the same in every pen, but the surplus falls as the number of B rises. So B harms A directly." if last < first else "The surplus is the same however many B there are. So B does no harm to A except by taking food."
    start = "With no B in the pen, A has a positive surplus on the island's catch. So it could invade if there were no interference." if first > 0 else "Even with no B in the pen, A has a negative surplus on the island's catch. So B leaves too little food for A, with or without interference."
    return Choice(
        f"Two invented lizards, A and B, eat the same insects and are equally good hunters. An island has a steady supply of insects, all of which are caught. It has {residents} lizards of species B, which each catch {need} insects a day. "
        "Whenever a few lizards of species A land there, they die out. To find out why, we put one lizard of A in each of six pens as large as the island, with different numbers of B. "
        f"We adjust the food so that every lizard in every pen catches {need} insects a day. The graph shows the surplus of A in each pen. Which explanation fits?",
        options={
            (True, False): ("B interferes with A. Without the interference, A could invade.", start if last < first else slope),
            (True, True): ("B interferes with A, but exploitation alone would keep A out.", start if last < first else slope),
            (False, True): ("B does not interfere with A. Exploitation alone keeps A out.", slope),
            (False, False): ("B is not the cause. The island could not feed A even without B.", f"The pens give A only the {need} insects that it would catch among {residents} competitors. Without B, a few A would share the island's whole supply, and each would catch far more."),
        },
        never=(False, False),
        by_model=(not np.isclose(island, peaceful), peaceful < 0),
        by_working=(last < first, first < 0),
        working=f"{slope} {start}",
        graph=Graph(
            "number of B in the pen",
            "surplus of A, in insects a day",
            lines={"no surplus": ([-2, residents + 2], [0, 0])},
            dots={"one pen": (numbers, surplus)},
            xlim=(-2, residents + 2),
            ylim=(-13, 6),
            alt=f"Six dots lie along a straight line. The surplus is {first:+} insects a day with no B in the pen, and {last:+} with {residents} B.",
        ),
    )


def undo_the_change(pick):
    """course/interference: Predict the result of a temporary change"""
    insects, skink, anole, gamma = pick(300, 360, 30), 10, pick(15, 17), pick(0.08, 0.12, 0.02)
    start, peak = pick(1, 8), pick(4, 12)
    anoles_invade = anole - skink + gamma * insects / skink
    # A rare skink catches what an anole needs, c. Its surplus, c - skink - gamma * insects / c, is zero here.
    skinks_invade = anole - (skink + np.sqrt(skink**2 + 4 * gamma * insects)) / 2
    if peak < start + 3 or start > anoles_invade or min(abs(each - edge) for each in (start, peak) for edge in (anoles_invade, skinks_invade)) < 1:
        return None

    def island(berries):
        return _lizards(insects, (skink, anole - berries), gamma)

    numbers, holders = np.array([insects / skink, 0]), []
    for berries in (peak, start):
        for arrivals in (0, 0.01):  # the residents settle, and then a few of each species land
            numbers = island(berries).trajectory(np.where(numbers > 0.1, numbers, arrivals), [0, 200]).densities[-1]
        holders.append(" and ".join(name for name, each in zip(("skinks", "anoles"), numbers, strict=True) if each > 0.1))
    tips, returns = peak > anoles_invade, start < skinks_invade
    out = f"At {peak} berries, a rare anole has a {'positive surplus, so the anoles invade. A rare skink has a negative surplus there, so the skinks are lost' if tips else 'negative surplus, so the anoles cannot invade the skinks'}."
    back = f"Back at {start}, the anoles are the residents, so the test that matters is the one for a rare skink. Its surplus is {'positive, so the skinks return. Rare anoles cannot increase there' if returns else 'negative, so the skinks cannot return. This is hysteresis'}."
    stays = "The skinks remain the residents, so it does not matter whether a rare skink could invade."
    levels = np.linspace(0, 12, 13)
    rare_skink = [island(each).growth_rates([0, insects / (anole - each)])[0] for each in levels]
    rare_anole = [island(each).growth_rates([insects / skink, 0])[1] for each in levels]
    return Choice(
        "Invented skinks and anoles eat the same insects, and chase each other. Only the anoles also eat berries. The graph shows the surplus of a rare lizard of each species, when the other species has settled alone. "
        f"An island has only skinks. The daily number of berries for an anole starts at {start}. We raise it to {peak} for a first period of many years. Then we lower it to {start} again, for a second period of many years. "
        "A very few lizards of each species land from time to time. Which species holds the island at the end of each period?",
        options={
            ("skinks", "skinks"): ("The skinks after the first period, and the skinks after the second.", out),
            ("anoles", "skinks"): ("The anoles after the first period, and the skinks after the second.", back if tips else out),
            ("anoles", "anoles"): ("The anoles after the first period, and the anoles after the second.", back if tips else out),
            ("anoles", "both"): ("The anoles after the first period, and both species after the second.", "To coexist, each species must increase when it is rare. There is no number of berries at which both lines are above zero."),
        },
        never=("anoles", "both"),
        by_model=tuple(holders),
        by_working=("anoles" if tips else "skinks", "anoles" if tips and not returns else "skinks"),
        working=f"{out} {back if tips else stays}",
        graph=Graph(
            "berries that an anole finds in a day",
            "surplus, in insects a day",
            lines={"rare skink": (levels, rare_skink), "rare anole": (levels, rare_anole), "no surplus": ([0, 12], [0, 0])},
            xlim=(0, 12),
            ylim=(-12, 7),
            alt=f"As the berries increase, a rare skink's surplus falls, and passes zero at about {skinks_invade:.1f} berries. A rare anole's surplus rises, and passes zero at about {anoles_invade:.1f} berries.",
        ),
    )
