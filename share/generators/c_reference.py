"""Turns a public header into a page of the site, in MyST with Sphinx's C domain.

The first comment introduces the page. Any other describes the declarations below it, as far as the next comment or
blank line. Comments are plain text, in which a line that is indented further is a formula.
"""
import re
import textwrap
from pathlib import Path

# A comment, which a type may lack, and the lines that follow it.
ENTRY = re.compile(r"^(?:/\*(.*?)\*/\n|(?=typedef))((?:(?!/\*)[^\n]+\n)*)", re.DOTALL | re.MULTILINE)
CALL = re.compile(r"PERI_EXTERN (PetscErrorCode .*?\));", re.DOTALL)
TYPE = re.compile(r"typedef [^;]*?(?:\(\*(\w+)\)\([^;]*|(\w+));")
OPTION = r"(?<![\w+])-(?!(?:pi|i|x\d|sin)\b)[a-z][\w*]*"  # and not a minus sign
WORD = re.compile(r"(?P<call>\bPeri\w+)\(\)|(?P<header>\bperiscat\w*\.h\b)|`[^`]+`|"
                  rf"(?P<code>\b\w+\(\)|\b(?:PERI|PETSC)[A-Z_0-9]+|\bNULL\b|{OPTION})|(?P<special>[*_<>$\[\]])")


def marked(word: re.Match[str]) -> str:
    forms = {"call": "{{c:func}}`{0}`", "header": "[{0}]({0}.md)", "code": "`{0}`", "special": "\\{0}"}
    return forms[word.lastgroup].format(word[word.lastgroup]) if word.lastgroup else word[0]


def prose(comment: str) -> str:
    lines = [line.removeprefix("   ") for line in comment.strip().splitlines()]
    return "\n".join(f"\n    {line.strip()}\n" if line.startswith(" ") else WORD.sub(marked, line) for line in lines)


def directive(kind: str, signatures: list[str], body: str) -> str:
    """In reStructuredText, which takes several signatures; the body follows as Markdown, indented as a quote."""
    indented = "\n   ".join(" ".join(signature.split()) for signature in signatures)
    return f"```{{eval-rst}}\n.. c:{kind}:: {indented}\n```\n\n{textwrap.indent(body, '> ', bool)}\n"


def entry(comment: str, code: str) -> str:
    if calls := CALL.findall(code):
        return directive("function", calls, prose(comment))
    listing = "```c\n" + re.sub(r" */\* NOLINT.*", "", code) + "```"
    if types := TYPE.findall(code):
        return directive("type", ["".join(names) for names in types], f"{prose(comment)}\n\n{listing}")
    return f"{prose(comment)}\n\n{listing}\n"


def undescribed(text: str) -> list[str]:
    """The calls in a header's text that stand under no comment."""
    return CALL.findall(ENTRY.sub(lambda entry: "" if entry[1] else entry[0], text))


def page(header: Path) -> str:
    (introduction, _), *entries = ENTRY.findall(header.read_text())
    return "\n".join([f"# {header.name}\n", prose(introduction) + "\n", *(entry(*parts) for parts in entries)])
