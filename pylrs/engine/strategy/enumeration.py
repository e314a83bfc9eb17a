"""The extreme rays of a cone, streamed while the methods are still racing for them.

Reverse search delivers rows as it goes, and the other methods deliver theirs at the end, less those
that have gone out already. With one worker the rows always come in the same order.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from pylrs import costs
from pylrs.engine.incremental.convex_hull_method import ConvexHullMethod
from pylrs.engine.incremental.double_description import ORDERS, DoubleDescription
from pylrs.engine.incremental.ray_table import MemoryAccount
from pylrs.engine.limits import DOUBLE_DESCRIPTION, REVERSE_SEARCH, Limits
from pylrs.engine.problem import ConeProblem
from pylrs.engine.results import COUNT, Delivered, Job, Request, Result, Totals
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.engine.steps import Steps
from pylrs.engine.strategy import choice
from pylrs.engine.strategy.choice import KnownRays
from pylrs.engine.strategy.portfolio import Choice, Method, race
from pylrs.formats.description import Description
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import primitive
from pylrs.progress import progress_bar

SEARCH, HULL_METHOD = "reverse search", "convex hull method"

RayMethod = Method[Iterator[Vector] | None]
"""Reverse search returns None, since it has delivered its rays."""


class Enumeration:
    """A conversion in progress.

    Iterate over this for the results. Some hold no rows, and only report work.
    """

    def __init__(
        self,
        problem: ConeProblem,
        request: Request,
        known: KnownRays | None = None,
        jobs: list[Job] | None = None,
        delivered: Delivered | None = None,
    ) -> None:
        """Prepare a conversion. To resume one, give its open `jobs` and the rows it `delivered`."""
        self._problem, self._request, self._known, self._jobs = problem, request, known, jobs
        self._limits, self._delivered = problem.limits, delivered or Delivered(request)
        self._methods: list[RayMethod] = []
        self._histories: list[costs.History] = []
        self._outbox: list[Result] = []
        self._search: Scheduler | None = None
        self._searched, self._search_work = Totals(), 0
        self._account, self._most_rays = MemoryAccount(), 0
        self._inner: Enumeration | None = None
        self.choice: Choice | None = None
        """Known at the end."""

    @property
    def is_search_alone(self) -> bool:
        return [method.name for method in self._methods] == [SEARCH]

    @property
    def unfinished(self) -> list[Job] | None:
        """The search that the results so far leave to do, unless another method has finished."""
        return self._search.unfinished if self._search and not self.choice else None

    def __iter__(self) -> Iterator[Result]:
        if known := self._known or choice.rays_without_a_race(self._problem):
            rays, self.choice = known
            yield from self._delivered.rest_of(rays)
            return
        self._methods = self._entrants()
        steps, shown = race(choice.question("conversion", self._problem), self._methods), 0
        with progress_bar("double description", self._problem.count, "rows") as bar:
            while True:
                try:
                    work = next(steps)
                except StopIteration as end:
                    rays, self.choice = end.value
                    break
                if (rows := len(self._leader)) > shown:
                    bar.update(rows - shown)
                    shown = rows
                yield replace(self._outbox.pop() if self._outbox else Result(None), work=work)
        self._methods = []
        yield from () if rays is None else self._delivered.rest_of(rays)

    def _entrants(self) -> list[RayMethod]:
        cone, limits = self._problem.cone, self._limits
        rows, is_cluster = len(cone.nonimplicit), limits.client is not None
        if limits.method == REVERSE_SEARCH or (is_cluster and not self._looks_degenerate()):
            return [Method(SEARCH, self._searching())]
        orders = [DoubleDescription(cone, order, limits, self._account) for order in ORDERS]
        self._histories = [each.history for each in orders]
        methods: list[RayMethod] = [
            Method(
                f"double description ({each.order})",
                each.steps(),
                0 if each is orders[0] else costs.SETTING_UP_ANOTHER_ORDER,
                partial(costs.order_share, self._histories, each.history),
            )
            for each in orders
        ]
        if limits.method == DOUBLE_DESCRIPTION:
            return methods
        most_rays = costs.most_rays_for_convex_hull_method(rows, cone.rank)
        if most_rays and not self._problem.is_bare:
            methods.append(self._convex_hull_method(most_rays))
        if is_cluster:
            return [*methods, Method(SEARCH, self._searching(), costs.WORK_BESIDE_A_CLUSTER)]
        setup = costs.setting_up_a_search(rows, cone.rank, cone.size)
        return [*methods, Method(SEARCH, self._searching(), setup, self._search_share)]

    def _convex_hull_method(self, most_rays: int) -> RayMethod:
        self._most_rays, cone = most_rays, self._problem.cone
        rows = len(cone.nonimplicit)
        method = ConvexHullMethod(cone, self._limits, most_rays, self._facets_of)

        def share() -> float:
            has_begun = entry.work > costs.LOADING_LIBRARIES
            if not (has_begun or costs.is_worth_loading_libraries(self._leader, rows)):
                return costs.LEAST_SHARE
            rays, inserted = method.rays_found, method.hull.history
            first_hull = self._inner._leader if self._inner else None
            own = costs.total_of_convex_hull_method(
                entry.work, rays, rows, cone.rank, first_hull, inserted
            )
            rivals = costs.total_of_double_description(self._leader, rows)
            return costs.convex_hull_share(own, rivals, rays, rows)

        entry: RayMethod = Method(HULL_METHOD, method.steps(), costs.LOADING_LIBRARIES, share)
        return entry

    @property
    def _leader(self) -> costs.History:
        """The history of the order of double description that has inserted the most rows."""
        return max(self._histories, key=len, default=())

    def _facets_of(self, points: list[Vector]) -> Steps[list[Vector]]:
        """Convert the rays that the convex hull method has guessed, in a race of its own."""
        given = Description("V", self._problem.size, points)
        problem = ConeProblem(given, replace(self._limits, client=None), is_bare=True)
        self._inner, facets = Enumeration(problem, Request()), list[Vector]()
        self._inner._account.update(self._account)  # What the rivals hold is not free.
        for result in self._inner:
            facets += map(primitive, result.records)
            yield result.work
        return facets

    def _searching(self) -> Steps[None]:
        """Run reverse search in turns of some bases each. Within a turn no other method runs."""
        dictionary = self._problem.dictionary
        self._search = search = Scheduler(dictionary, self._request, self._limits, self._jobs)
        turn, ties = Totals(), 0
        self._begin_turn(search)
        for result in search:
            self._outbox.append(result)
            turn, ties, work = turn.plus(result.totals), ties + result.ties, 0
            if not self.is_search_alone:
                self._delivered.add(result)
            if search.quota is None or search.quota <= 0:
                work = dictionary.work(turn.bases, ties)
                self._searched, self._search_work = (
                    self._searched.plus(turn),
                    self._search_work + work,
                )
                turn, ties = Totals(), 0
                self._begin_turn(search)
            yield work

    def _begin_turn(self, search: Scheduler) -> None:
        """Set the length of the next turn, and drop the methods that cannot win or do not fit.

        While they compete, the rows already delivered must be kept, so that they are not repeated.
        """
        held, limits = self._delivered, self._limits
        if self._searched.rays > self._most_rays:
            self._methods[:] = [method for method in self._methods if method.name != HULL_METHOD]
        is_many = costs.is_much_to_hold(held.totals.rays, held.bytes) and self._search_share() > 1
        if limits.client is not None or is_many or not held.has_room(held.bytes, limits):
            self._methods[:] = [method for method in self._methods if method.name == SEARCH]
            self._delivered = Delivered(self._request)
        bases = costs.bases_in_a_turn(self._searched.bases, self._search_work)
        search.quota = None if self.is_search_alone else bases

    def _search_share(self) -> float:
        if not self._searched.bases:
            return 1
        per_row = self._search_work / (1 + self._searched.rays)
        return costs.search_share(per_row, self._problem.size, self._problem.dictionary.bits)

    def _looks_degenerate(self) -> bool:
        """Tell by a short local search whether bases far outnumber rays.

        A cluster runs only reverse search, so the other methods are tried only in that case.
        """
        request = self._request._replace(report=COUNT, text=False)
        trial, totals = Scheduler(self._problem.dictionary, request, Limits(1)), Totals()
        trial.quota = costs.BASES_IN_A_TRIAL
        for result in trial:
            totals = totals.plus(result.totals)
            if trial.quota <= 0:
                break
        return bool(trial.unfinished) and costs.is_degenerate(totals.bases, totals.rays)
