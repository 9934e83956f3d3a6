format: jb-book
root: book/intro
parts:
  - caption: The course
    numbered: 1
    chapters:
      - file: book/primer
      - file: book/textbook/exclusion
      - file: book/course/niches
      - file: book/course/limit
      - file: book/textbook/niche-fitness
      - file: book/course/interference
      - file: book/course/resources
      - file: book/course/drift
      - file: book/textbook/fluctuations
      - file: book/course/enemies
      - file: book/course/space
      - file: book/textbook/many-species
      - file: book/textbook/displacement
      - file: book/course/evidence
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
  - caption: II. A varying environment
    numbered: 1
    chapters:
      - file: book/variability/model
      - file: book/variability/simulation-method
      - file: book/variability/types-of-variability
      - file: book/variability/uncorrelated
      - file: book/variability/positively-correlated
      - file: book/variability/negatively-correlated
      - file: book/variability/harsher-environments
      - file: book/variability/more-species
  - caption: III. A constant supply
    numbered: 1
    chapters:
      - file: book/supply/model
      - file: book/supply/two-species
      - file: book/supply/niche-shift
      - file: book/supply/predation
      - file: book/supply/generality
      - file: book/supply/conclusions
  - caption: IV. Energy and interference
    numbered: 1
    chapters:
      - file: book/energy/general-model
      - file: book/energy/exploitation
      - file: book/energy/intraspecific-interference
      - file: book/energy/interspecific-interference
      - file: book/energy/both-interferences
      - file: book/energy/exclusive-resources
  - caption: V. The functional response
    numbered: 1
    chapters:
      - file: book/functional-response/model
      - file: book/functional-response/linear
      - file: book/functional-response/type-2
      - file: book/functional-response/nonlogistic
      - file: book/functional-response/accelerating
  - caption: VI. Resources that run out
    numbered: 1
    chapters:
      - file: book/depletion/macarthur-model
      - file: book/depletion/four-coefficients
      - file: book/depletion/logistic
      - file: book/depletion/abiotic
      - file: book/depletion/variations
  - caption: VII. Room for a third species
    numbered: 1
    chapters:
      - file: book/coexistence/bandwidth
      - file: book/coexistence/results
      - file: book/coexistence/variations
      - file: book/coexistence/discussion
  - caption: VIII. Beyond the sources
    numbered: 1
    chapters:
      - file: book/beyond/noise-without-simulation
      - file: book/beyond/schoeners-question
      - file: book/beyond/several-axes
      - file: book/beyond/your-own-data
      - file: book/beyond/five-answers
  - caption: Labs
    numbered: 1
    chapters:
      - file: book/labs/removal
      - file: book/labs/null-models
      - file: book/labs/extinction
      - file: book/labs/jar
  - caption: Reference
    chapters:
      - file: book/simulator
      - file: book/reference/scoreboard
      - file: book/reference/errata
      - file: book/reference/teaching
      - file: book/reference/notation
      - file: book/reference/commands
      - file: book/reference/lectures
      - file: book/reference/problems
      - file: book/reference/notebooks
      - file: book/reference/live
      - file: book/reference/tables
      - file: book/reference/api
      - file: book/reference/performance
      - file: book/reference/contributing
      - file: book/reference/bibliography
