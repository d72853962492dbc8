"""Adapts the manual's pages, which are written for GitHub, to the site. MkDocs calls the functions named `on_*`.

MkDocs checks the links between pages. This file checks those that leave `docs`, and those of the README.
It needs only the standard library, so it can be type-checked where MkDocs is not installed.
"""

import base64
import html
import logging
import re
import shutil
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

DOCS = Path(__file__).resolve().parent.parent
ROOT = DOCS.parent
ICON = ROOT / "editors/vscode/media/icon.png"

FENCE = re.compile(r"^```(?P<kind>[^\n]*)\n(?P<text>.*?)^```$", re.MULTILINE | re.DOTALL)
# As in tests/cli/docs.rs, a fence is a file if the line before it ends in the file's name and a colon.
FILE_NAME = re.compile(r"`(\w[\w-]*\.\w+)`:\s*\Z")
IMPORT = re.compile(r'\bimport (?:\w+ from )?"([^"]+)"')
LINK = re.compile(r"\[(?P<label>[^\[\]]+)\]\((?P<target>\.\./[^)]+)\)")
README_TARGET = re.compile(r'(?:\]\(|\b(?:src|srcset|href)=")(?!\w+:)([^)"]+)')

KEYWORDS = re.findall(r'word: "(\w+)"', (ROOT / "src/syntax/keywords.rs").read_text(encoding="utf-8"))
# The groups are named after the theme's classes for comments, strings, keywords and numbers.
TOKEN = re.compile(rf"""(?P<c>#.*)|(?P<s>"[^"\n]*"|'[^'\n]*')|\b(?P<k>{"|".join(KEYWORDS)})\b|\b(?P<m>\d+)\b|[<>&]""")

# A warning here fails the build, as one of MkDocs's own does.
log = logging.getLogger("mkdocs.hooks")
# The files outside `docs` that a page links to. The site gets a copy of each.
linked_files: set[Path] = set()


class File(Protocol):
    src_uri: str


class Page(Protocol):
    file: File


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    source = page.file.src_uri
    parts, position = [], 0
    for fence in FENCE.finditer(markdown):
        before = markdown[position : fence.start()]
        name = FILE_NAME.search(before)
        parts += [prose(before, source), example(fence, name[1] if name else None, source)]
        position = fence.end()
    return "".join(parts) + prose(markdown[position:], source)


def on_post_build(config: Mapping[str, str]) -> None:
    site = Path(config["site_dir"])
    shutil.copy(ICON, site)
    for path in linked_files:
        copy = site / "source" / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    for target in README_TARGET.findall((ROOT / "README.md").read_text(encoding="utf-8")):
        if not exists(target, site):
            log.warning("README.md links to '%s', which does not exist.", target)


def to_site_root(source: str) -> str:
    return "../" * source.count("/")


def prose(text: str, source: str) -> str:
    """Text between fences, with its links to files outside `docs` turned into links to their copies."""

    def relink(link: re.Match[str]) -> str:
        path = ((DOCS / source).parent / link["target"]).resolve()
        if path.is_relative_to(DOCS) or not path.is_relative_to(ROOT) or not path.is_file():
            return link[0]  # MkDocs resolves it, or reports it.
        linked_files.add(path)
        return f'<a href="{to_site_root(source)}source/{path.relative_to(ROOT).as_posix()}">{link["label"]}</a>'

    # GitHub needs `\|` for a bar in a table, even inside code. MkDocs would show the backslash.
    text = re.sub(r"`[^`\n]+`", lambda code: code[0].replace(r"\|", "|"), text)
    return LINK.sub(relink, text)


def example(fence: re.Match[str], name: str | None, source: str) -> str:
    """A fence, with links under it that download it if it is a file, and open it if it is a `.wa` text."""
    kind, text = fence["kind"], fence["text"]
    block = coloured(text) if kind.split(" ")[0] == "wa" else fence[0]
    links = []
    if name:
        data = base64.b64encode(text.encode()).decode()
        links.append(f'<a download="{name}" href="data:application/octet-stream;base64,{data}">Download {name}</a>')
    if kind in ("wa", "wa error"):
        link = f'<a href="{to_site_root(source)}../{playground_fragment(text)}">Open in the playground</a>'
        imports = html.escape(" and ".join(dict.fromkeys(IMPORT.findall(text))))
        links.append(f"<span>{link}, and drop {imports} on it</span>" if imports else link)
    return f'{block}\n\n<p class="example-links" data-search-exclude>{" ".join(links)}</p>' if links else block


def playground_fragment(text: str) -> str:
    """The form that editors/web/src/link.ts reads."""
    return "#text=" + base64.urlsafe_b64encode(zlib.compress(text.encode())).decode().rstrip("=")


def coloured(text: str) -> str:
    def span(token: re.Match[str]) -> str:
        escaped = html.escape(token[0])
        return f'<span class="{token.lastgroup}">{escaped}</span>' if token.lastgroup else escaped

    return f'<div class="highlight"><pre><code>{TOKEN.sub(span, text)}</code></pre></div>'


def exists(target: str, site: Path) -> bool:
    """Whether a link from the README names a file and, in a page of the manual, an anchor that it has."""
    name, _, anchor = target.partition("#")
    path = ROOT / name
    if not (anchor and path.is_file() and path.is_relative_to(DOCS)):
        return path.exists()
    built = site / path.relative_to(DOCS).with_name("index.html" if path.stem == "README" else f"{path.stem}.html")
    return f'id="{anchor}"' in built.read_text(encoding="utf-8")
