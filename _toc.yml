format: jb-book
root: book/intro
parts:
  - caption: The papers
    numbered: 1
    chapters:
      - file: book/credit/index
        sections:
          - file: book/credit/annual
          - file: book/credit/deferred
          - file: book/credit/continuous
          - file: book/credit/choosing
  - caption: Reference
    chapters:
      - file: book/reference/ledger
      - file: book/reference/notation
      - file: book/reference/api
      - file: book/reference/bibliography
