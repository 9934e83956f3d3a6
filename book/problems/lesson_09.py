"""Choices for lesson 9. See "Writing a choice" in book/reference/problems.md."""

import numpy as np

from limsim.site._classroom._quiz import Choice, Graph

NAMES = ("blue", "orange")
SETTING = "Invented blue and orange fish follow the lottery model, on a very large reef. Adults keep their territories until they die, and every larva has the same chance of winning an empty one."


def _yearly_factor(share, own_larvae, other_larvae, m):
    """For a species that holds this share of the reef."""
    chance = m / (share * own_larvae + (1 - share) * other_larvae)
    return 1 - m + chance * own_larvae


def which_year_brings_a_gain(pick):
    """textbook/fluctuations: Which year brings a gain?"""
    own, is_rare, plenty = pick(0, 1), pick(0, 3) > 0, pick(20, 24, 2)
    kinds = [(pick(8, 10, 2), 2), (plenty, plenty - pick(2, 10, 2)), (pick(2, 4, 2), pick(10, 16, 2))]
    years = {year: kinds.pop(pick(0, len(kinds) - 1)) for year in (1, 2, 3)}
    us, them = NAMES[own], NAMES[1 - own]
    factors = {year: _yearly_factor(0.001 if is_rare else 0.999, *larvae, 0.1) for year, larvae in years.items()}
    best = max(years, key=lambda year: years[year][0] / years[year][1])
    crowded = f"The {us} fish hold nearly all the reef, so their larvae compete almost only with each other. More larvae only lower the chance for each. In every year, they just replace their dead."
    gains = f"In year {best}, each {us} adult makes {years[best][0] // 2} times as many larvae as each {them} adult, which is its largest advantage."
    larvae = {name: [each[name != us] for each in years.values()] for name in NAMES}
    return Choice(
        f"{SETTING} Each year, 1 adult in 10 dies. The {us} species holds about {1 if is_rare else 999} in every 1,000 territories, and the {them} species holds the rest. "
        f"The graph shows three years. In which of them does the number of {us} adults rise by the largest percentage? Ignore any rise of less than 1%.",
        options={
            year: (f"It rises most in year {year}.", f"A larva's chance depends on how many larvae the {them} residents make, so we must compare the two species. In year {year}, that is {ours} {us} larvae for every {theirs} {them} ones, from equal numbers of adults. {gains}" if is_rare else crowded)
            for year, (ours, theirs) in years.items()
        }
        | {"none": ("It rises in none of these years.", f"That would be true of a species that held nearly all the reef. But the {us} fish are too rare to crowd themselves. {gains}")},
        by_model=max(factors, key=factors.get) if max(factors.values()) > 1.01 else "none",
        by_working=best if is_rare else "none",
        working=f"The {us} fish are rare, so the competition that their larvae meet is set by the {them} fish. A year with many larvae helps little if the residents make many too. {gains}" if is_rare else crowded,
        graph=Graph(
            "year",
            "larvae made by one adult",
            dots={name: ([1, 2, 3], larvae[name]) for name in NAMES},
            xlim=(0.4, 3.6),
            ylim=(0, 25),
            alt="Dots show the larvae made by one adult. " + " ".join(f"In year {year}, a blue adult makes {blue} and an orange adult makes {orange}." for year, blue, orange in zip(years, *larvae.values(), strict=True)),
        ),
    )


def can_the_years_keep_both(pick):
    """textbook/fluctuations: Can good and bad years keep both species?"""
    strong, lifespan, differ = pick(0, 1), (1, 10)[pick(0, 1)], pick(0, 2) > 0
    low, high = pick(2, 4), pick(4, 8, 2)
    # The stronger species' larvae and the weaker one's, in each kind of year.
    kinds = [(6 * low, low), (high, 3 * high)] if differ else [(4 * high, 2 * high), (2 * low, low)]
    if not differ and lifespan == 1:  # two requirements would fail at once
        return None
    larvae = np.array(kinds)[:: 1 if pick(0, 1) else -1, :: -1 if strong else 1].T
    weather = [(0, 1, 1, 0, 1, 0, 0, 1), (0, 0, 1, 0, 1, 1, 0, 1), (0, 1, 0, 0, 1, 1, 1, 0)][pick(0, 2)]
    invades = tuple(_yearly_factor(1e-9, larvae[each], larvae[1 - each], 1 / lifespan).prod() > 1 for each in (0, 1))
    winner, loser, both_stay = NAMES[strong], NAMES[1 - strong], differ and lifespan > 1
    if both_stay:
        why = (
            f"The species have different good years, and long-lived adults store the gains. Even the weaker species, the {loser} one, gains 20% in its good years when it is rare, because it makes three times as many larvae as the resident. "
            f"In a bad year it loses less than 10%, because most adults survive. The rare {winner} species does better still."
        )
    elif differ:
        why = (
            f"The species have different good years, but no adults survive to store the gains. When the {loser} species is rare, its good years multiply it by 3, and its bad years divide it by 6, so it declines. "
            f"When the {winner} species is rare, it is multiplied by 6 and divided by 3, so it increases."
        )
    else:
        why = f"The adults live long, but the species have the same good years. In every year, each {winner} adult makes twice as many larvae as each {loser} adult. So the {loser} species declines in every year, even when it is rare."
    return Choice(
        f"{SETTING} In both species, {'every adult dies after one year' if lifespan == 1 else '1 adult in 10 dies each year'}. "
        "There are two kinds of year, which come at random and are equally common. The graph shows eight typical years. What does the invasion test predict?",
        options={
            (True, True): ("Both species will stay on the reef.", f"Variation alone does not give a storage effect. {why}"),
            **{
                (each == 0, each == 1): (f"Only the {name} species will stay.", f"One resource can support two species, if each increases when it is rare. {why}" if both_stay else why)
                for each, name in enumerate(NAMES)
            },
            (False, False): ("The species that starts common will stay alone.", f"That needs both species to decline when they are rare. But being common gives a larva no advantage in the lottery, and the rare {winner} species increases."),
        },
        never=(False, False),
        by_model=invades,
        by_working=tuple(both_stay or each == strong for each in (0, 1)),
        working=why,
        graph=Graph(
            "year",
            "larvae made by one adult",
            lines={name: (range(1, 9), larvae[each, weather]) for each, name in enumerate(NAMES)},
            xlim=(0.5, 8.5),
            alt="Two lines show the larvae made by one adult. "
            + " ".join(f"In years {', '.join(str(year) for year, each in enumerate(weather, 1) if each == kind)}, a blue adult makes {blue} and an orange adult makes {orange}." for kind, (blue, orange) in enumerate(larvae.T)),
        ),
    )
