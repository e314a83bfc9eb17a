"""The bounded revised simplex method of Kriz. Numbers in brackets are his equations."""

import numpy as np

from pylrs.arrays import Array, eye, in_arithmetic_of, is_exact, zeros
from pylrs.errors import RoundoffError
from pylrs.lp.arithmetic import least, minus, times
from pylrs.lp.forms import Answer, Bounded, Canonical, through_canonical, unbounded_if_feasible
from pylrs.lp.run import CycleWatch, Run, require_order

REINVERT_EVERY = 100
"""Swaps, plus the number of rows."""

TALL = 500
"""With more rows than this, and than twice the columns, the dual has the smaller inverse."""


def revised_simplex(form: Bounded, run: Run) -> Answer:
    m, n = form.A.shape
    return through_canonical(_by_the_dual, form, run) if m > max(TALL, 2 * n) else _solve(form, run)


def _solve(form: Bounded, run: Run) -> Answer:
    state, n = _State(form, run), len(form.c)
    G = in_arithmetic_of(form.c, state.is_artificial)  # (32)
    state.minimise(G)
    if state.x[state.is_artificial].any():  # section 3.2, outcome 3
        return Answer("infeasible", y=state.multipliers(G))
    # An artificial that is still basic could grow again, unless it is bounded by zero.
    state.has_u |= state.is_artificial
    g = np.concatenate([form.c, zeros(len(G) - n, like=G)])
    if (ray := state.minimise(g)) is not None:
        return Answer("unbounded", state.x[:n], ray=ray[:n])
    return Answer("optimal", state.x[:n], state.multipliers(g))


def _by_the_dual(lp: Canonical, run: Run) -> Answer:
    m, n = lp.A.shape
    dual = Bounded(lp.b, -lp.A.T, -lp.c, np.zeros(n, dtype=bool), 0 * lp.b, np.zeros(m, dtype=bool))
    status, y, x, farkas = _solve(dual, run)
    if status == "unbounded":
        return Answer("infeasible", y=farkas)
    if status == "infeasible" and x is not None:
        return unbounded_if_feasible(_by_the_dual, lp, run, ray=x)
    return Answer("optimal", x, y)


class _State:
    """A x = b and 0 <= x <= u, with slacks and artificials as in section 4.5."""

    def __init__(self, form: Bounded, run: Run) -> None:
        m, n = form.A.shape
        require_order(m, "rows")
        self._run, self._signs = run, np.where(form.b < 0, -1, 1)
        identity = eye(m, like=form.c)
        # Every equation needs an artificial, also one whose right-hand side is not negative.
        slacks, artificials = ~form.is_equation, form.is_equation | (form.b < 0)
        signed = np.hstack([form.A, identity[:, slacks]]) * self._signs[:, None]  # (38), (40)
        self.A, self.b = np.hstack([signed, identity[:, artificials]]), form.b * self._signs
        added = self.A.shape[1] - n
        self.is_artificial = np.arange(n + added) >= signed.shape[1]
        self.u = np.concatenate([form.u, zeros(added, like=form.c)])
        self.has_u = np.concatenate([form.has_u, np.zeros(added, dtype=bool)])

        places = n - 1 + np.cumsum(slacks), signed.shape[1] - 1 + np.cumsum(artificials)
        self._first_basic = np.where(artificials, places[1], places[0])
        self.basic, self.inverse = self._first_basic.copy(), identity  # (35)
        self.at_upper = np.zeros(n + added, dtype=bool)
        self.x = zeros(n + added, like=form.c)
        self.x[self.basic] = self.b  # (36)
        self._swaps = 0

    def multipliers(self, c: Array) -> Array:
        return np.asarray(-times(c[self.basic], self.inverse) * self._signs)

    def minimise(self, c: Array) -> Array | None:
        """Section 3.1. Returns a ray if the cost has no lower bound."""
        watch = CycleWatch()
        while True:
            pi = times(c[self.basic], self.inverse)  # (18)
            c_hat = minus(c, times(pi, self.A))  # (17)
            gain = np.where(self.at_upper, c_hat, -c_hat)
            gain[self.basic] = gain[self.has_u & (self.u == 0)] = 0  # section 4.2, case 2
            if not np.any(gain > 0):  # (20), (21)
                return None
            key = np.sort(self.basic).tobytes() + self.at_upper.tobytes()
            bland = watch.needs_bland(key)  # (22) can cycle
            q = int((gain > 0).argmax() if bland else gain.argmax())  # (22)
            self._run.count_pivot()
            if (ray := self._move(q, bland)) is not None:
                return ray

    def _move(self, q: int, bland: bool) -> Array | None:
        """Change x_q as far as the bounds allow."""
        direction, x_B = -1 if self.at_upper[q] else 1, self.x[self.basic]
        d = -times(self.inverse, self.A[:, q])  # (27)
        rising = direction * d > 0
        blocking = np.flatnonzero(np.where(rising, self.has_u[self.basic], d != 0))
        room = np.where(rising, minus(self.u[self.basic], x_B), x_B)[blocking]
        limits = np.maximum(room, 0 * room) / np.abs(d[blocking])  # (28), (29)
        if self.has_u[q] and not np.any(limits <= self.u[q]):
            self.x[self.basic] = minus(x_B, -direction * self.u[q] * d)  # (26)
            self._leave_at(q, upper=direction > 0)
            return None
        if len(blocking) == 0:
            ray = 0 * self.x
            ray[self.basic], ray[q] = d, ray[q] + 1
            return ray
        tied = blocking[least(limits[:, None])]
        p = int(tied[self.basic[tied].argmin() if bland else np.abs(d[tied]).argmax()])
        delta = direction * limits.min()
        self.x[self.basic] = minus(x_B, -delta * d)  # (26)
        self.x[q] = minus(self.x[q], np.array([-delta]))[0]  # (23)
        self._leave_at(self.basic[p], upper=rising[p])
        self.at_upper[q] = False
        self._swap(p, q, d)
        self._swaps += 1
        if self._swaps % (REINVERT_EVERY + len(d)) == 0 and not is_exact(d):
            self._reinvert()
        return None

    def _leave_at(self, variable: int, upper: bool) -> None:
        self.at_upper[variable], self.x[variable] = upper, self.u[variable] * int(upper)

    def _swap(self, p: int, q: int, d: Array) -> None:
        """(31). Only the columns in which row p is not zero change."""
        changing = np.flatnonzero(self.inverse[p])
        row = -self.inverse[p, changing] / d[p]
        self.inverse[:, changing] = minus(self.inverse[:, changing], np.outer(-d, row))
        self.inverse[p, changing], self.basic[p] = row, q

    def _reinvert(self) -> None:
        """Section 4.9. Each variable takes the largest pivot; the next in order may be zero."""
        wanted = self.basic
        self.basic, self.inverse = self._first_basic.copy(), eye(len(wanted), like=self.b)
        for q in np.setdiff1d(wanted, self.basic):
            d = -times(self.inverse, self.A[:, q])
            pivots = np.where(np.isin(self.basic, wanted), 0, np.abs(d))
            if not pivots.any():
                raise RoundoffError("rounding made a basis singular")
            self._swap(int(pivots.argmax()), q, d)
        rest = minus(self.b, times(self.A[:, self.at_upper], self.u[self.at_upper]))
        self.x[self.basic] = times(self.inverse, rest)  # (15)
