"""The paper's 3D case against our own factorisations and against NGSolve's, and the default run."""

from programs import CORES, Programs
from report import Report, number
from runs import ROOT, case

PAPER = case("data/reference/paper_3d_60.ini")
OPENING = PAPER.but(t_end=0.3, snapshot_every=0.05)
LU_STEPS = 5
SMALL = {"the default case": case(), "3D with h = 0.4": case(dimension=3, h=0.4, t_end=0.5)}


def against_factorisations(programs: Programs, report: Report) -> None:
    counts = sorted({1, min(2, CORES)})
    openings = dict(zip(counts, programs.quickest([(OPENING, threads) for threads in counts]), strict=True))
    threads = max(openings)
    whole = programs.run(PAPER, threads)
    tau = whole.results.number("tau")
    lu_runs = [
        programs.resume(run, case(solver="lu", t_end=run.results.last("t") + LU_STEPS * tau), threads)
        for run in (openings[threads], whole)
    ]
    # A resumed run starts with poor guesses, so its steps take more iterations than a straight run's.
    iterations = sum(float(run.results["newton"][-LU_STEPS:].sum()) for run in lu_runs)
    lu_iteration = sum(run.seconds for run in lu_runs) / iterations
    mesh = ROOT / "data/reference/half_ellipsoid.msh"
    job = {"mesh": str(mesh), "tau": tau, "Re": whole.results.number("Re"), "threads": threads}
    peer = programs.peer("ngsolve", job, threads)
    floors = {name: peer["assembly"] + seconds for name, seconds in peer["factorisations"].items()}

    rows = [
        (f"`solver = auto`: a whole step, mean of all {whole.steps}", whole.per_step),
        ("`solver = lu`: one Newton iteration, the least that a step takes", number(lu_iteration, 2)),
        ("NGSolve: one assembly", peer["assembly"]),
        *((f"NGSolve: one assembly and one factorisation by {name}", time) for name, time in floors.items()),
    ]
    report.table("times", [f"Threads: {threads}", "Seconds"], rows)
    report.value("whole", whole.seconds)
    report.value("unknowns", f"{peer['unknowns']:,}")
    lead = lu_iteration / whole.per_step
    report.check("Times faster than `solver = lu`", f"{lead:.0f}", "≥ 40", holds=lead >= 40)
    report.at_least("Times faster than NGSolve's floor", min(floors.values()) / whole.per_step, 5)
    report.at_most("Peak memory, MB", whole.megabytes, 400)
    if threads > 1:
        gain = openings[1].seconds / openings[threads].seconds
        report.at_least(f"Gain from a second core, first {openings[1].steps} steps", gain, 1.5)


def measure(programs: Programs, report: Report) -> None:
    against_factorisations(programs, report)
    times = {name: programs.quickest([(small, 1), (small, None)], 7) for name, small in SMALL.items()}
    report.at_most("`./run plot=no`, seconds", times["the default case"][1].seconds, 2)
    for name, (alone, unrestricted) in times.items() if CORES > 1 else ():
        gain = alone.seconds / unrestricted.seconds
        report.check(f"Gain from all cores, {name}", gain, "≥ 1, less 5% for noise", holds=gain >= 0.95)
