"""The sheet against the viscous model for plates that bend."""

from pathlib import Path

import numpy as np

from histories import History, print_table
from runs import Run, Runner, each


def case(end_time: float, motion: str, body: str = "") -> str:
    """Keys are split at blanks. The stream is 1 and the plate is held at its left edge by default."""
    keys = {"kind": "formula", "stream": "1", "pivot": "0"}
    keys |= dict(key.split("=") for key in motion.split())
    sections = {
        "run": [f"end_time={end_time}"],
        "motion": [f"{key}={value}" for key, value in keys.items()],
        "body": body.split(),
        "viscous": ["reynolds=200", "resolution=draft"],
    }
    return "".join(f"[{name}]\n" + "\n".join(lines) + "\n" for name, lines in sections.items())


HEAVE = "y=0.15*(1-cos(4*t))"
# Each has the edge whose swing is measured.
CASES = {
    **{
        f"Inverted flag, B = {bending}": (
            case(36, "pivot=1", f"mass=0.5 bending={bending} start_bend=15"),
            "left",
        )
        for bending in (0.1, 0.25, 0.35)
    },
    **{
        f"Flag, m = {mass}, B = {bending}": (
            case(30, "", f"mass={mass} bending={bending} start_bend=15"),
            "right",
        )
        for mass, bending in ((1, 0.02), (1, 0.008), (3, 0.03))
    },
    **{
        f"Heaving fin, B = {bending}": (case(12.57, HEAVE, f"mass=0.1 bending={bending}"), "right")
        for bending in (0.3, 1, 5)
    },
    "Pitching fin, B = 1": (
        case(12.57, "angle=15*sin(4*t)*tanh(t)", "mass=0.1 bending=1"),
        "right",
    ),
    "Broadside, held at its middle, B = 0.02": (
        case(30, "pivot=0.5 angle=85 stream=tanh(t)", "mass=0.5 bending=0.02"),
        "right",
    ),
    "Prescribed travelling wave": (case(8, "curvature=4*s*sin(2*pi*(s-1.5*t))*tanh(t)"), "right"),
}


def second_half(run: Run, column: str) -> History:
    history = run.history(column)
    return history.between(0.5 * history.time[-1], np.inf)


def mean(history: History) -> float:
    """With a Hann window, so that a part of a cycle counts for little."""
    span = history.time - history.time[0]
    window = np.sin(np.pi * span / span[-1]) ** 2
    return float(np.trapezoid(window * history.value, span) / np.trapezoid(window, span))


def swing(history: History) -> tuple[float, float]:
    """Half the range, and the frequency of the spectrum's peak."""
    times = np.linspace(history.time[0], history.time[-1], 1024)
    values = (history.at(times) - mean(history)) * np.hanning(len(times))
    peak = np.argmax(abs(np.fft.rfft(values, 1 << 17)))
    return float(np.ptp(history.value) / 2), float(peak / ((1 << 17) * (times[1] - times[0])))


def bending(runner: Runner, _: Path) -> None:
    def row(name: str) -> list[str]:
        text, edge = CASES[name]
        runs = [runner.run(text, "viscous")]
        for physics in ("study", "fitted"):
            settings = (
                f"inviscid.physics={physics}",
                "inviscid.dt=0.01",
                "inviscid.plate_nodes=60",
            )
            runs.append(runner.run(text, "inviscid", *settings))
        swings = [swing(second_half(run, f"{edge}_y")) for run in runs]
        return [
            name,
            ", ".join(f"{amplitude:.3f}" for amplitude, _ in swings),
            ", ".join(f"{rate:.3f}" if amplitude > 0.005 else "none" for amplitude, rate in swings),
            ", ".join(f"{mean(second_half(run, 'thrust')):.3f}" for run in runs),
        ]

    header = ["Case", "Amplitude", "Frequency", "Thrust"]
    print_table("Plates that bend: viscous, study, fitted", header, each(row, CASES))
