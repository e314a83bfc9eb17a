"""What do the losers of a race cost? python -m compare.races

Each job is timed as pylrs does it, and then again with each race entered by its winner alone.
The jobs are those of `compare.ablation`, with more conversions and some ways back.
"""

from statistics import mean
from unittest.mock import patch

from tabulate import tabulate

from compare import ablation
from compare.speed import find_input, way_back
from pylrs.engine.strategy import choice, enumeration, portfolio
from pylrs.geometry.measures import membership, volume
from pylrs.geometry.operations import combining, projection
from pylrs.streaming.output import count

MORE = "knapsack-12 matchings-8 no-signalling-3-4 perm9.ine zeroone10.ext"
BACK = "bell33.ext mit.ine ordering6.ext tours7.ext correlations-3-3-2"
USERS_OF_RACES = (choice, enumeration, membership, volume, combining, projection)


class Races:
    """Notes the winner of each question. With `winners` given, no other method takes part."""

    def __init__(self, winners=None):
        self.winners, self.is_rigged = winners or {}, winners is not None
        self.has_had_rivals = False

    def start(self):
        for module in USERS_OF_RACES:
            patch.object(module, "race", self.race).start()

    def race(self, question, methods):
        key = question, *sorted(method.name for method in methods)
        self.has_had_rivals |= len(methods) > 1
        if self.is_rigged and key in self.winners:
            methods[:] = [method for method in methods if method.name == self.winners[key]]
        result, chosen = yield from portfolio.race(question, methods)
        self.winners[key] = chosen.method
        return result, chosen


def jobs():
    for group in ablation.GROUPS.values():
        yield from ((f"{group.__name__[:-1]}: {name}", job) for name, job in group()[0].items())
    for names, title, turn in ((MORE, "conversion", lambda x: x), (BACK, "way back", way_back)):
        for name in filter(find_input, names.split()):
            given = turn(find_input(name))
            yield f"{title}: {name}", lambda x=given: count(ablation.polyhedron(x)._set).rays


def row(name, job, repeats=2):
    races, raced, alone = Races(), [], []
    for _ in range(repeats):
        seconds, (answer, noted) = ablation.timed(lambda: (job(), races), races, None)
        if not noted.has_had_rivals:
            return None
        seconds_alone, again = ablation.timed(job, Races(noted.winners), None)
        assert again == answer, name
        raced.append(seconds)
        alone.append(seconds_alone)
    return [name, min(raced), min(alone), min(raced) / min(alone)]


if __name__ == "__main__":
    ablation.warm_up()
    table = [*filter(None, (row(name, job) for name, job in jobs()))]
    print(tabulate(table, ["job", "race s", "winner alone s", "ratio"], "github", ".2f"))
    for title, rows in (("All", table), ("From 0.2 s on", [x for x in table if x[1] >= 0.2])):
        ratios = [each[-1] for each in rows]
        print(f"{title}: {len(rows)} jobs, mean {mean(ratios):.2f}, worst {max(ratios):.2f}.")
