format: jb-book
root: book/intro
parts:
  - caption: Start
    numbered: 1
    chapters:
      - file: book/primer
  - caption: I. Overlap and competition
    numbered: 1
    chapters:
      - file: book/overlap/utilization-curves
      - file: book/overlap/macarthur-levins-alpha
      - file: book/overlap/other-measures
      - file: book/overlap/macarthur-levins-limit
      - file: book/overlap/mays-limit
      - file: book/overlap/similarity-barriers
      - file: book/overlap/fluctuating-environments
      - file: book/overlap/field-evidence
  - caption: Reference
    chapters:
      - file: book/reference/scoreboard
      - file: book/reference/errata
      - file: book/reference/notation
      - file: book/reference/api
      - file: book/reference/contributing
      - file: book/reference/bibliography
