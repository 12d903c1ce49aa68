# The exit codes that Python itself gives; docs/options.md lists all.
BAD_INPUT = 3
BAD_OPTION = 6


class Error(Exception):
    """A fault of the input or the options, with the tool's message and the code that the tool would exit with."""

    __module__ = "diffquant"

    def __init__(self, message: str, exit_code: int) -> None:
        super().__init__(message, exit_code)
        self.message = message
        self.exit_code = exit_code

    def __str__(self) -> str:
        return self.message


class StudyWarning(UserWarning):
    """Something about the study or the options is doubtful. The message names the cause and the option."""

    __module__ = "diffquant"
