"""Results through the Jinja2 templates in reports/. Every value is escaped for the template's format."""

import re
from importlib.resources import files

from ..examples.results import worst
from ..language.diagnostics import harmless
from ..language.values import show, show_fields, to_json
from . import text_engine, words

_MARKDOWN = re.compile(r"[\\`*\[\]<>|&~$#@!]|(?<![^\W_])_|_(?![^\W_])|(?<=:)/(?=/)|(?<=www)\.")


def _markdown(value: object) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", " ".join(harmless(str(value)).split()))


def _markup(value: object) -> object:
    return value if hasattr(value, "__html__") else harmless(str(value))


def _bundled(name: str) -> str | None:
    template = files("ruleproof.reports").joinpath(name)
    return template.read_text(encoding="utf-8") if template.is_file() else None


def render(name: str, **values: object) -> str:
    """`name` is such as `check.html`."""
    import jinja2

    markdown = name.endswith(".md")
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_bundled),
        autoescape=not markdown,
        finalize=_markdown if markdown else _markup,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"show": show, "fields": show_fields, "plain": to_json, "told": text_engine.told}
    environment.globals |= {"words": words, "worst": worst}
    return environment.get_template(f"{name}.j2").render(values)
