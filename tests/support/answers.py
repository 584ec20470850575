"""Takes the reading that a refusal suggests, as a user would."""

import shlex
import subprocess
import warnings

from program import run

LEAD = "These keywords take the likeliest reading: "


def keywords_in(error):
    _, lead, text = str(error).rpartition(LEAD)
    assert lead, error
    return eval(f"dict({text})")


def answered(read, *arguments, **flags):
    """The instance, what was asked first, if anything, and the warnings."""
    asked = ""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            instance = read(*arguments, **flags)
        except ValueError as error:
            asked, more = str(error), keywords_in(error)
            if "columns" in more:
                more["columns"] = (flags.get("columns") or {}) | more["columns"]
            instance = read(*arguments, **flags | more)
    return instance, asked, "\n".join(str(warning.message) for warning in caught)


def pasted(*arguments, **options):
    """The refusal's text, and the run of the command that it ends in."""
    refusal = run(*arguments, status=2, **options).stderr
    command = shlex.split(refusal.splitlines()[-1])
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, **options)
    assert done.returncode == 0, refusal + done.stderr
    return refusal, done
