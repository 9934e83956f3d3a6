# For Binder, which then runs postBuild. The packages themselves are listed in pyproject.toml.
name: limsim
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[lab]
      - notebook  # Binder's own wants an older JupyterLab, so pip must upgrade it too
