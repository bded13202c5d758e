"""The checks of a set of time histories. EN 1998-2:2005, 4.2.4."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial

from models.codes.eurocode import Eurocode
from models.core.checks import Check, worst_first
from models.core.working import Place, Sides

from ..design.slow import Slow
from ..linear.model import SeismicModel
from .fill_checks import fill_checks
from .hinge_checks import rotation_checks, shear_checks
from .model import HistoryModel
from .movement_checks import movement_checks
from .run import CYCLIC_SHEAR, Run
from .suite import Suite

_CLAUSE = "EN 1998-2 4.2.4"


def _early_stops(suites: Sequence[Suite], at: Place) -> Sides:
    stopped, source = [run for suite in suites for run in suite.stopped], "time histories"
    runs = sum(len(suite.runs) for suite in suites)
    runs = at.given(runs, "n_run", "runs at the level of the design action", source=source)
    meaning = "runs that end in a collapse or do not converge"
    return Sides(
        at.given(len(stopped), "n_stop", meaning, source=", ".join(stopped), after=[runs]),
        at.given(0, "n_lim", "runs that may stop early", source=_CLAUSE),
    )


def _worst_of_each(by_suite: Mapping[Suite, Iterable[Check]]) -> list[Check]:
    """Checks are alike if their cases differ only by their suite."""
    alike: dict[tuple[str, str, str], list[Check]] = {}
    for suite, checks in by_suite.items():
        for check in checks:
            case = "" if check.check == CYCLIC_SHEAR else check.case.replace(suite.case, "")
            alike.setdefault((check.part, check.check, case), []).append(check)
    return [worst_first(group)[0] for group in alike.values()]


def history_checks(
    rigs: Mapping[float, HistoryModel],
    runs: Mapping[float, Sequence[Run]],
    code: Eurocode,
    *,
    model: SeismicModel,
    slow: Slow,
    elastic: bool,
) -> Iterator[Check]:
    """From the runs at level 1, by the factor on the bearings. Each check takes the worst.

    Piers that are `elastic` prove no pass, and nor does a run that stops early.
    """
    sets = [Suite.of(rig, runs[factor], factor) for factor, rig in rigs.items()]
    stopped = [run for suite in sets for run in suite.stopped]
    checks: dict[Suite, list[Check]] = {suite: [] for suite in sets}
    for suite in sets:
        if not elastic:
            checks[suite] += [*rotation_checks(suite, code), *shear_checks(suite)]
        checks[suite] += movement_checks(suite, model, slow, code)
        checks[suite] += fill_checks(suite, importance=model.seismic.importance)
    yield from (c for c in _worst_of_each(checks) if not (c.passed and (stopped or elastic)))
    if stopped and not elastic:
        yield Check.of(
            partial(_early_stops, sets),
            part="bridge",
            check="motions that stop early",
            case="level 1",
            clause=_CLAUSE,
            reason=", ".join(stopped),
        )
