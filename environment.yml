# conda env create -f environment.yml
# Conda supplies Python; the dependencies are listed once, in pyproject.toml.
name: pension-mathematics
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[book,lab,dev]
