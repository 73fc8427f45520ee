# The site that `make docs` builds. .ci/site_pages.py adds its front page and its API reference.
site_name: saik3
site_description: Well-log interpretation, old and new
site_dir: out/site
use_directory_urls: false
hooks: [.ci/site_pages.py]

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  palette: {primary: blue grey}
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The anchors that the same headings have in a repository.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_style: numpy
            docstring_section_style: list
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_root_full_path: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

nav:
  - Home: index.md
  - installing.md
  - upgrading.md
  - Tutorials:
      - tutorials/tape.md
      - tutorials/porosity.md
      - tutorials/checking.md
      - tutorials/python.md
  - Methods:
      - saik3.md
      - inversion.md
      - blocking.md
      - depth-matching.md
      - tops.md
      - correlation.md
  - Ways to work:
      - workbench.md
      - batch.md
      - api.md
  - Files and tapes:
      - well-files.md
      - tapes.md
      - scans.md
      - data-tape.md
      - control-data.md
      - model-file.md
      - conventions.md
  - How far to trust it:
      - accuracy.md
      - validation.md
      - fidelity.md
      - performance.md
  - Inside:
      - machine.md
      - architecture.md
