format: 2
title: A semester of competition
about: One lesson and its lecture each week. Most weeks add a lab, its report, or chapters of the studies that go deeper.
meetings:
  - title: Week 1
    goal: Use the invasion test and isoclines, and test for competition in real records
    chapters: [primer]
    lectures: [primer]
    labs: [labs/removal]
    exercises: [ex-primer-explain, ex-primer-sketch]
  - title: Week 2
    goal: Name the winner from break-even levels, and say when two resources hold two species
    chapters: [textbook/exclusion]
    lectures: [textbook/exclusion]
    exercises: [ex-course-exclusion-explain, ex-course-exclusion-sketch, ex-course-exclusion-lake, ex-course-exclusion-capacity, ex-lab-removal-report]
  - title: Week 3
    goal: Turn two diets into a competition coefficient, and say what each formula assumes
    chapters: [course/niches, overlap/utilization-curves, overlap/macarthur-levins-alpha, overlap/other-measures]
    lectures: [course/niches]
    exercises: [ex-course-niches-explain, ex-course-niches-sketch, ex-course-niches-portal, ex-alpha-warm-up, ex-overlap-other-measures-explain]
  - title: Week 4
    goal: Explain why similar species must be evenly matched, and find the two classic limits
    chapters: [course/limit, overlap/macarthur-levins-limit, overlap/mays-limit]
    lectures: [course/limit]
    exercises: [ex-course-limit-explain, ex-course-limit-sketch, ex-course-limit-portal, ex-course-limit-priority, ex-limit-warm-up, ex-overlap-mays-limit-explain]
  - title: Week 5
    goal: Find niche and fitness differences, and predict a winner from a fitted model
    chapters: [textbook/niche-fitness]
    lectures: [textbook/niche-fitness]
    labs: [labs/jar]
    exercises: [ex-textbook-sensitivities, ex-course-niche-fitness-field]
  - title: Week 6
    goal: Explain priority effects and hysteresis by the cost of fighting
    chapters: [course/interference]
    lectures: [course/interference]
    exercises: [ex-course-interference-explain, ex-course-interference-lake, ex-course-interference-portal, ex-course-interference-alpha, ex-lab-jar-report]
  - title: Week 7
    goal: Explain why overlap need not measure competition, and why experiments can disagree
    chapters: [course/resources, depletion/macarthur-model, depletion/four-coefficients, depletion/logistic]
    lectures: [course/resources]
    exercises: [ex-course-resources-explain, ex-course-resources-sketch, ex-course-resources-field, ex-depletion-four-coefficients-explain, ex-depletion-logistic-design]
  - title: Week 8
    goal: Say how chance removes species, by drift and by environmental noise
    chapters: [course/drift, variability/model, variability/simulation-method]
    lectures: [course/drift]
    exercises: [ex-course-drift-explain, ex-course-drift-sketch, ex-course-drift-damselflies, ex-course-drift-isoclines, ex-variability-model-explain, ex-variability-method-explain]
  - title: Week 9
    goal: Explain the storage effect, and estimate a risk of extinction
    chapters: [textbook/fluctuations]
    lectures: [textbook/fluctuations]
    labs: [labs/extinction]
    exercises: [ex-course-fluctuations-explain, ex-course-fluctuations-prairie]
  - title: Week 10
    goal: Count enemies in the invasion test
    chapters: [course/enemies]
    lectures: [course/enemies]
    exercises: [ex-course-enemies-explain, ex-course-enemies-sketch, ex-course-enemies-results, ex-course-enemies-owls, ex-lab-extinction-report]
  - title: Week 11
    goal: Explain how empty patches, or a little exclusive food, can save a weak competitor
    chapters: [course/space, supply/model, supply/two-species]
    lectures: [course/space]
    exercises: [ex-course-space-explain, ex-course-space-sketch, ex-course-space-portal, ex-course-space-debt, ex-supply-model-explain, ex-supply-two-species-explain]
  - title: Week 12
    goal: Explain why gaps open and clumps last, and when no newcomer can fit
    chapters: [textbook/many-species, coexistence/bandwidth, coexistence/results]
    lectures: [textbook/many-species]
    exercises: [ex-course-many-species-explain, ex-course-many-species-graph, ex-course-many-species-algae, ex-course-many-species-drift, ex-coexistence-results-explain]
  - title: Week 13
    goal: Predict where evolution takes two competitors, and compare five limits to similarity
    chapters: [textbook/displacement, beyond/five-answers]
    lectures: [textbook/displacement]
    exercises: [ex-textbook-release, ex-course-displacement-sketch, ex-course-displacement-islands, ex-course-displacement-portal, ex-course-displacement-scarce, ex-five-answers-private, ex-five-answers-explain]
  - title: Week 14
    goal: Judge a pattern against a null model, and design an experiment
    chapters: [course/evidence]
    lectures: [course/evidence]
    labs: [labs/null-models]
    exercises: [ex-lab-null-models-report]
