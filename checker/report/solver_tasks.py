"""Runs the slow parts of a report, `coverage`, `lint` and `diff`, on several cores when that is faster."""

import io
import pickle
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import as_completed
from functools import cache
from typing import Literal, NamedTuple

from ..coverage.coverage import coverage
from ..coverage.results import Coverage, VersionCoverage
from ..proof.diff.diff import diff
from ..proof.lint.lint import lint
from ..proof.results import Diff, Lint, VersionLint
from ..proof.smt.solver import ProofProgress
from ..rulebook.rulebook import Rulebook, all_versions
from ..rulebook.selection import Selection
from ..rulebook.versions import Version, typed_rule
from ..support.processes import core_count, process_pool
from .request import ReportRequest

_MAX_WORKERS = 8

VersionPair = tuple[Version, Version]
_TaskResult = Coverage | Lint | Diff


class SolverResults(NamedTuple):
    """The results of `coverage`, `lint` and `diff`, which are the parts of a report that need the solver."""

    coverage: Coverage
    lint: Lint
    diffs: dict[VersionPair, Diff]


class _SolverTask(NamedTuple):
    """A task is one command to run on some versions of rules.

    It holds the names of the versions instead of the objects, so that it can be sent to a worker process.
    """

    command: Literal["coverage", "lint", "diff"]
    version_names: tuple[str, ...]


def run_solver(
    request: ReportRequest, selection: Selection, pairs: Sequence[VersionPair], progress: ProofProgress
) -> SolverResults:
    """Run `coverage` and `lint` on the selected versions, and `diff` on each of the pairs."""
    tasks = _plan_tasks(selection.versions, pairs)
    result_by_task: dict[_SolverTask, _TaskResult] = {}
    for task, result in _run_tasks(request, selection.rulebook, tasks):
        result_by_task[task] = result
        progress(f"proofs: {len(result_by_task)} of {len(tasks)} done")

    # Tasks finish in any order. Reading them in the planned order makes the report the same every time.
    covered_versions: list[VersionCoverage] = []
    linted_versions: list[VersionLint] = []
    diffs: list[Diff] = []
    for task in tasks:
        result = result_by_task[task]
        if isinstance(result, Coverage):
            covered_versions.extend(result.versions)
        elif isinstance(result, Lint):
            linted_versions.extend(result.versions)
        else:
            diffs.append(result)

    return SolverResults(
        coverage=Coverage(tuple(covered_versions)),
        lint=Lint(tuple(linted_versions)),
        diffs=dict(zip(pairs, diffs, strict=True)),  # The `diff` tasks were planned in the order of `pairs`.
    )


def _plan_tasks(versions: Sequence[Version], pairs: Sequence[VersionPair]) -> list[_SolverTask]:
    """List a report's tasks: one `coverage` of all versions, a `lint` of each, and a `diff` of each pair."""
    tasks = [_SolverTask("coverage", _name_versions(versions))]
    for version in versions:
        tasks.append(_SolverTask("lint", _name_versions([version])))
    for pair in pairs:
        tasks.append(_SolverTask("diff", _name_versions(pair)))
    return tasks


def _name_versions(versions: Iterable[Version]) -> tuple[str, ...]:
    """Return the unique name of each version, such as "mkt-967NY-b (2013-07-25 to 2014-08-27)"."""
    return tuple(str(version) for version in versions)


def _index_versions_by_name(rulebook: Rulebook) -> dict[str, Version]:
    """Return every version in a rulebook, keyed by the name that tasks and pickled results use for it."""
    return {str(version): version for version in all_versions(rulebook)}


def _run_tasks(
    request: ReportRequest, rulebook: Rulebook, tasks: Sequence[_SolverTask]
) -> Iterator[tuple[_SolverTask, _TaskResult]]:
    """Run the tasks, and yield each with its result as soon as it finishes.

    Worker processes take time to start, so they are used only if at least two slow tasks can run side by side.
    """
    version_by_name = _index_versions_by_name(rulebook)
    slow_tasks = [task for task in tasks if _is_slow(task, version_by_name)]
    worker_count = min(core_count(), len(slow_tasks), _MAX_WORKERS)
    if worker_count < 2:
        for task in tasks:
            yield task, _run_task(request, rulebook, task)
        return

    # The slow tasks start first, so that no worker is left finishing one long after the others are done.
    quick_tasks = [task for task in tasks if task not in slow_tasks]
    with process_pool(worker_count, keeps_memory=True) as pool:
        task_by_future = {}
        for task in slow_tasks + quick_tasks:
            future = pool.submit(_run_task_in_worker, request, task)
            task_by_future[future] = task
        for future in as_completed(task_by_future):
            result = _ResultUnpickler(future.result(), version_by_name).load()
            yield task_by_future[future], result


def _is_slow(task: _SolverTask, version_by_name: Mapping[str, Version]) -> bool:
    """Return whether a task takes long enough to be worth a process of its own.

    A task is slow if any of its rules has a timeline, which means that the rule responds to events over time.
    The solver must then search whole sequences of events, instead of single cases.
    """
    for name in task.version_names:
        rule = typed_rule(version_by_name[name])
        if rule.timeline:
            return True
    return False


def _run_task(request: ReportRequest, rulebook: Rulebook, task: _SolverTask) -> _TaskResult:
    """Run a task's command on its versions, within the search limits that the user asked for."""
    version_by_name = _index_versions_by_name(rulebook)
    versions = [version_by_name[name] for name in task.version_names]
    events = request.events
    list_length = request.list_length
    time_limit = request.time_limit

    if task.command == "diff":
        left, right = versions
        return diff(left, right, events=events, list_length=list_length, time_limit=time_limit)
    if task.command == "lint":
        return lint(rulebook, *versions, events=events, list_length=list_length, time_limit=time_limit)
    return coverage(rulebook, *versions, events=events, list_length=list_length, time_limit=time_limit)


def _run_task_in_worker(request: ReportRequest, task: _SolverTask) -> bytes:
    """Run a task in a worker process, and return its result pickled for the trip back to the main process."""
    rulebook = _load_worker_rulebook(request)
    result = _run_task(request, rulebook, task)
    buffer = io.BytesIO()
    _ResultPickler(buffer).dump(result)
    return buffer.getvalue()


@cache
def _load_worker_rulebook(request: ReportRequest) -> Rulebook:
    """Load the report's rules in a worker process. The cache lets all of that worker's tasks share them."""
    return request.load_selection().rulebook


class _ResultPickler(pickle.Pickler):
    """A pickler for a worker's result, which writes each `Version` as just its name.

    Versions are compared by identity. A result must therefore refer to the main process's own `Version`
    objects, and not to copies of the worker's. `_ResultUnpickler` looks them up by name.
    """

    def persistent_id(self, obj: object) -> str | None:
        """Return the name to write in place of a version, or None to pickle any other object as usual."""
        if isinstance(obj, Version):
            return str(obj)
        return None


class _ResultUnpickler(pickle.Unpickler):
    """An unpickler for what `_ResultPickler` wrote, which turns each name back into this process's `Version`."""

    def __init__(self, pickled_result: bytes, version_by_name: Mapping[str, Version]) -> None:
        super().__init__(io.BytesIO(pickled_result))
        self._version_by_name = version_by_name

    def persistent_load(self, version_name: str) -> Version:
        """Return this process's version with the name that the worker wrote in its place."""
        return self._version_by_name[version_name]
