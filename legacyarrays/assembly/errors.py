"""What is raised for a program that cannot be loaded."""

from legacyarrays.errors import Error


class AssemblyError(Error):
    """The program breaks a rule. `position` counts the bytes before the place."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(position, reason)
        self.position, self.reason = position, reason

    def describe(self, text: str) -> str:
        line, column = text.count("\n", 0, self.position) + 1, self.position - text.rfind("\n", 0, self.position)
        return f"line {line}, column {column}: {self.reason}"
