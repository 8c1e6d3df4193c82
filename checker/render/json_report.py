"""The report as one JSON object, made of those of the other commands."""

from dataclasses import asdict

from ..report.results import Provenance, Report
from . import as_json, coverage, json_proof, words_report
from .as_json import Object


def report(result: Report, provenance: Provenance) -> Object:
    return {
        "summary": words_report.verdict(result),
        "failed": result.failed,
        "undecided": result.undecided,
        "check": as_json.check(result.check),
        "lint": json_proof.lint(result.lint),
        "coverage": coverage.as_object(result.coverage),
        "amendments": [json_proof.diff(each) for chapter in result.chapters for each in chapter.amendments],
        "counterparts": [json_proof.diff(each) for each in result.counterparts],
        "provenance": asdict(provenance),
    }
