"""Size and judge each seed in a process of its own, so that a crash or a hang costs only that one."""

import json
import multiprocessing
from collections import defaultdict
from multiprocessing.connection import wait
from time import monotonic, process_time

from threadpoolctl import threadpool_limits

import sizer
from tests.collapse.elastic import buckling
from tests.collapse.frame import Frame
from tests.collapse.loading import loadings
from tests.collapse.movement import described
from tests.collapse.structures import kind_of, structure

SAFE = ("pass", "feasible", "optimal")


def modelled(problem, result, joints="rigid"):
    """The frame of a result's design, and its loadings."""
    frame = Frame(problem, result.design, joints)
    kilograms = problem.units.factor("mass")
    masses = defaultdict(float)
    for name, joint in result.to_dict().get("connections", {}).items():
        # A splice between nodes is shared by the two ends of its member.
        nodes = [name] if name in problem.nodes else problem.members[name.rsplit(":", 1)[0]].nodes
        for node in nodes:
            masses[node] += joint["mass"] * kilograms / len(nodes)
    return frame, loadings(problem, frame, masses)


def findings(problem, result, joints):
    """The parts of a record, each as soon as it is known."""
    started = process_time()
    frame, loads = modelled(problem, result, joints)
    factor, _, mode = buckling(frame, loads)
    yield {"elastic": round(factor, 3), "mode": described(frame, mode)}
    # Imported here: nothing else needs OpenSeesPy.
    from tests.collapse.nonlinear import collapse

    found = vars(collapse(frame, loads)).copy()
    yield {"collapse": round(found.pop("factor"), 3), **found, "judging": round(process_time() - started, 1)}


def examined(seed, joints, time_limit, folder):
    """The problem is written first, and its design next, so that both are there after a crash."""
    source, path = structure(seed), folder / f"{seed}-{kind_of(seed)}.json"
    path.write_text(json.dumps(source))
    path.with_suffix(".toml").unlink(missing_ok=True)
    yield {"title": source["title"]}
    started = process_time()
    try:
        problem = sizer.load(source)
        result = sizer.size(problem, time_limit=time_limit)
    except sizer.InputError as error:
        yield {"status": "refused", "note": str(error)}
        return
    yield {"status": result.status, "mass": result.mass, "sizing": round(process_time() - started, 1)}
    if result.status not in SAFE:
        return
    yield {"ratio": round(result.max_ratio, 3)}
    sizer.save(result, path.with_suffix(".toml"))
    yield from findings(problem, result, joints)


def hunt(seeds, examine, jobs, patience):
    """Each seed's record as it ends. `examine(seed)` yields its parts, and may take `patience` seconds."""
    waiting, running = list(seeds), {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                seed = waiting.pop(0)
                ours, theirs = multiprocessing.Pipe(duplex=False)
                process = multiprocessing.Process(target=_work, args=(examine, seed, theirs), daemon=True)
                process.start()
                theirs.close()
                running[ours] = process, monotonic() + patience, {"seed": seed, "kind": kind_of(seed)}
            ready = wait(running, timeout=0.5)
            for pipe, (process, deadline, record) in list(running.items()):
                if pipe in ready:
                    try:
                        record |= pipe.recv()
                        continue
                    except EOFError:
                        process.join()
                        if not record.pop("ended", False):
                            record["error"] = f"crashed with exit status {process.exitcode}"
                elif monotonic() > deadline:
                    process.kill()
                    process.join()
                    record["error"] = f"no end after {patience:g} s"
                else:
                    continue
                del running[pipe]
                yield record
    finally:
        for process, _, _ in running.values():
            process.kill()


def _work(examine, seed, pipe):
    try:
        with threadpool_limits(1):
            for part in examine(seed):
                pipe.send(part)
    except Exception as error:
        pipe.send({"error": f"{type(error).__name__}: {error}"})
    pipe.send({"ended": True})
