"""Holding a case to a rule's requirements and stated properties."""

from collections.abc import Iterable

from ..language.diagnostics import error
from ..language.typed import Claim
from ..language.values import show_fields
from .interpreter import Interpreter, MissingInput
from .results import Undecided
from .working import Working


def _breach(interpreter: Interpreter, claim: Claim) -> str | None:
    """The values that break the claim. One that needs an input that was left out is not tested."""
    told = len(interpreter.log)
    try:
        holds = interpreter.afresh(claim.value)
    except MissingInput:
        holds = True
    last = interpreter.log[-1] if not holds else None
    del interpreter.log[told:]
    return show_fields(last.values()) if isinstance(last, Working) else None


def check_requirements(interpreter: Interpreter, claims: Iterable[Claim]) -> None:
    for claim in claims:
        if (values := _breach(interpreter, claim)) is not None:
            raise error("requirement", f"the rule requires that {claim.says}, but {values}")


def check_properties(interpreter: Interpreter, claims: Iterable[Claim]) -> None:
    for claim in claims:
        if claim.kind == "always" and (values := _breach(interpreter, claim)) is not None:
            reason = f'this breaks the property "{claim.says.rstrip(".")}": {values}'
            raise Undecided("property", reason, claim.site.clause.label)
