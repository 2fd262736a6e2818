"""How long-running work tells its caller how far it has come."""


class Progress:
    """Ignores everything. Subclass it to show progress."""

    def update(self, task: str, done: int, total: int | None) -> None:
        """`done` of the `total` steps of a task are finished; `total` may be unknown."""

    def report(self, message: str) -> None:
        """A result on the way that is worth a line, such as the accuracy of a pass."""


SILENT = Progress()
