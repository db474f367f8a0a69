"""What the package raises and warns of. The messages are the command's own."""


class InputError(ValueError):
    """A case, an argument or a file is wrong. The command exits with status 2 on these."""


class SimulationError(RuntimeError):
    """The input was sound, but the work could not be done: a run diverged, say, or ran away."""


class ResultWarning(UserWarning):
    """A doubt about a case or its results. Read it before you use the forces."""
