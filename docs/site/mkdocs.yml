# Read by docs/build.sh. Paths start from this folder, and those under `nav` from docs.
site_name: wa manual
site_description: Editor tooling for weighted automata. Every figure is proved.
docs_dir: ..
site_dir: ../../target/manual
use_directory_urls: false
exclude_docs: |
  /site/
  /build.sh

# Any warning fails the build.
strict: true
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: README.md
  - Guide:
      - guide/first-automaton.md
      - guide/states-and-registers.md
      - guide/thue-morse.md
      - guide/editors.md
      - guide/playground.md
  - Reference:
      - reference/glossary.md
      - reference/format.md
      - reference/sequences.md
      - reference/command-line.md
      - reference/editor.md
      - reference/diagnostics.md
      - reference/files.md
      - reference/python.md
      - reference/certificates.md
      - reference/protocol.md
      - reference/limits.md
  - Internals:
      - internals/architecture.md
      - internals/testing.md
      - internals/mathematics.md
      - internals/sequences-mathematics.md
      - internals/performance.md

theme:
  name: material
  custom_dir: theme
  # The theme's fonts would come from another host.
  font: false
  logo: icon.png
  favicon: icon.png
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]
  palette:
    - media: "(prefers-color-scheme)"
      toggle: { icon: material/brightness-auto, name: Switch to light colours }
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: white
      toggle: { icon: material/brightness-7, name: Switch to dark colours }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: black
      toggle: { icon: material/brightness-4, name: Follow the system's colours }
extra_css: [manual.css]
extra_javascript: [search.js]

hooks: [hooks.py]
plugins:
  - search:
      # Punctuation splits too, so that a word inside code is found.
      separator: '[\s\-.,:;()\[\]"]+'
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The same anchors as on GitHub.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }
