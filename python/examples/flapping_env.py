"""A Gymnasium environment in which an agent flaps a plate for thrust. Needs Gymnasium."""

from __future__ import annotations

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

import platesim

Vector = NDArray[np.float32]

PLATE = {
    "motion": {"kind": "fixed", "pivot": 0.25},
    "viscous": {"reynolds": 200, "resolution": "draft"},
}
REACH = np.array([0.4, 20.0])  # of the heave in chords, and of the pitch in degrees
SERVO = 3.0  # the natural frequency at which the plate follows an action
INTERVAL = 0.1  # the time between actions
POWER_COST = 0.1


class Flapping(gymnasium.Env[Vector, Vector]):
    """An action is the height and the angle to make for, as shares of their reach.

    An observation is those two, their rates, the thrust and the lift. The reward is the impulse of
    the thrust, less a cost for the work done.
    """

    def __init__(self, settings: dict[str, float] | None = None, actions: int = 100) -> None:
        self.action_space = gymnasium.spaces.Box(-1, 1, shape=(2,))
        self.observation_space = gymnasium.spaces.Box(-20, 20, shape=(6,))
        self.actions = self.actions_left = actions
        self.developed = platesim.Simulation(PLATE, settings=settings)
        self.developed.advance(until=3)
        self.sim = self.developed.copy()

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector, dict[str, Any]]:
        super().reset(seed=seed)
        self.sim, self.actions_left = self.developed.copy(), self.actions
        self.follow(self.np_random.uniform(-1, 1, 2))
        return self.observe(), {}

    def step(self, action: Vector) -> tuple[Vector, float, bool, bool, dict[str, Any]]:
        reward = self.follow(np.clip(action, -1, 1))
        self.actions_left -= 1
        return self.observe(), reward, False, self.actions_left <= 0, {}

    def follow(self, action: NDArray[Any]) -> float:
        """Makes for `action` for one interval, and gives the reward."""
        place, rate = self.pose()
        heave, pitch = REACH * (SERVO**2 * (action - place) - 2 * SERVO * rate)
        self.sim.accelerate("y", heave)
        self.sim.accelerate("angle", pitch)
        known = len(self.sim.forces["time"])
        self.sim.advance(until=self.sim.time + INTERVAL)
        forces = self.sim.forces
        gain = forces["thrust"][known:] - POWER_COST * forces["input_power"][known:]
        return float(gain @ np.diff(forces["time"][known - 1 :]))

    def pose(self) -> NDArray[np.float64]:
        """The height and the angle, then their rates, as shares of their reach."""
        position, velocity, angle, turning = self.sim.plate
        return np.array([[position[1], angle] / REACH, [velocity[1], turning] / REACH])

    def observe(self) -> Vector:
        loads = [self.sim.forces[name][-1] for name in ("thrust", "lift")]
        return np.array([*self.pose().flat, *loads], dtype=np.float32).clip(-20, 20)


def main(env: Flapping) -> list[float]:
    """The returns of resting, and of flapping to a fixed beat."""
    returns = []
    for effort in (0, 1):
        env.reset(seed=0)
        phases = 2.5 * INTERVAL * np.arange(env.actions)
        beat = effort * np.array([np.cos(phases), 0.7 * np.sin(phases)], dtype=np.float32)
        returns.append(sum(env.step(action)[1] for action in beat.T))
    print(f"return at rest {returns[0]:.3f}, and flapping {returns[1]:.3f}")
    return returns


if __name__ == "__main__":
    main(Flapping())
