format: 2
title: How species coexist
about: The fourteen lessons in order, each with its lecture and three exercises. The two labs are optional.
meetings:
  - title: Lesson 1
    goal: Use the invasion test and isoclines to say whether two species coexist
    chapters: [primer]
    lectures: [primer]
    exercises: [ex-primer-explain, ex-primer-sketch, ex-primer-ponds]
  - title: Lesson 2
    goal: Name the winner from break-even levels, and say when two resources hold two species
    chapters: [textbook/exclusion]
    lectures: [textbook/exclusion]
    exercises: [ex-course-exclusion-explain, ex-course-exclusion-sketch, ex-course-exclusion-lake]
  - title: Lesson 3
    goal: Turn two diets into a competition coefficient, and tell fundamental from realized niches
    chapters: [course/niches]
    lectures: [course/niches]
    exercises: [ex-course-niches-explain, ex-course-niches-sketch, ex-course-niches-portal]
  - title: First lab
    goal: Test for competition in the records of a real experiment
    labs: [labs/removal]
  - title: Lesson 4
    goal: Explain why similar species must be evenly matched
    chapters: [course/limit]
    lectures: [course/limit]
    exercises: [ex-course-limit-explain, ex-course-limit-sketch, ex-course-limit-portal]
  - title: Lesson 5
    goal: Find niche and fitness differences from four growth rates
    chapters: [textbook/niche-fitness]
    lectures: [textbook/niche-fitness]
    exercises: [ex-textbook-sensitivities, ex-course-niche-fitness-sketch, ex-course-niche-fitness-field]
  - title: Lesson 6
    goal: Explain priority effects and hysteresis by the cost of fighting
    chapters: [course/interference]
    lectures: [course/interference]
    exercises: [ex-course-interference-explain, ex-course-interference-lake, ex-course-interference-portal]
  - title: Lesson 7
    goal: Explain why overlap in diet need not measure competition
    chapters: [course/resources]
    lectures: [course/resources]
    exercises: [ex-course-resources-explain, ex-course-resources-sketch, ex-course-resources-field]
  - title: Lesson 8
    goal: Say what drift does to identical species, and how fast
    chapters: [course/drift]
    lectures: [course/drift]
    exercises: [ex-course-drift-explain, ex-course-drift-sketch, ex-course-drift-damselflies]
  - title: Lesson 9
    goal: Explain the storage effect by its three ingredients
    chapters: [textbook/fluctuations]
    lectures: [textbook/fluctuations]
    exercises: [ex-course-fluctuations-explain, ex-course-fluctuations-sketch, ex-course-fluctuations-prairie]
  - title: Lesson 10
    goal: Count enemies in the invasion test
    chapters: [course/enemies]
    lectures: [course/enemies]
    exercises: [ex-course-enemies-explain, ex-course-enemies-sketch, ex-course-enemies-results]
  - title: Lesson 11
    goal: Explain how a good colonizer lives beside a good competitor
    chapters: [course/space]
    lectures: [course/space]
    exercises: [ex-course-space-explain, ex-course-space-sketch, ex-course-space-portal]
  - title: Lesson 12
    goal: Explain why gaps open quickly and clumps last
    chapters: [textbook/many-species]
    lectures: [textbook/many-species]
    exercises: [ex-course-many-species-explain, ex-course-many-species-graph, ex-course-many-species-algae]
  - title: Lesson 13
    goal: Predict where evolution takes two competitors
    chapters: [textbook/displacement]
    lectures: [textbook/displacement]
    exercises: [ex-textbook-release, ex-course-displacement-sketch, ex-course-displacement-islands]
  - title: Lesson 14
    goal: Judge a pattern against a null model, and design an experiment
    chapters: [course/evidence]
    lectures: [course/evidence]
    exercises: [ex-course-evidence-explain, ex-course-evidence-sketch, ex-course-evidence-mechanisms]
  - title: Second lab
    goal: Build a null model, and find out what it can detect
    labs: [labs/null-models]
