format: 2
title: Competition in three weeks
about: Two lectures a week, and one lab in the first week. The lab's report is due in the second.
meetings:
  - title: Meeting 1
    week: 1
    goal: Use the invasion test and isoclines to say whether two species coexist
    chapters: [primer]
    lectures: [primer]
    exercises: [ex-primer-sketch]
  - title: Meeting 2
    goal: Name the winner from break-even levels, and say when two resources hold two species
    chapters: [textbook/exclusion]
    lectures: [textbook/exclusion]
    exercises: [ex-course-exclusion-lake]
  - title: Lab
    goal: Test for competition in the records of a real experiment
    labs: [labs/removal]
  - title: Meeting 3
    week: 2
    goal: Turn two diets into a competition coefficient, and tell fundamental from realized niches
    chapters: [course/niches]
    lectures: [course/niches]
    exercises: [ex-course-niches-sketch, ex-course-niches-portal, ex-lab-removal-report]
  - title: Meeting 4
    goal: Explain why similar species must be evenly matched, and what happens to identical ones
    chapters: [course/limit, course/drift]
    lectures: [course/limit]
    exercises: [ex-course-limit-explain, ex-course-limit-sketch, ex-course-drift-damselflies]
  - title: Meeting 5
    week: 3
    goal: Weigh niche differences against fitness differences, and count enemies as a niche
    chapters: [textbook/niche-fitness, course/enemies]
    lectures: [textbook/niche-fitness]
    exercises: [ex-textbook-sensitivities, ex-course-niche-fitness-field, ex-course-enemies-owls]
  - title: Meeting 6
    goal: Say what pattern competition leaves, and judge it as evidence
    chapters: [textbook/many-species, course/evidence]
    lectures: [course/evidence]
    exercises: [ex-course-many-species-explain, ex-course-evidence-explain, ex-course-evidence-sketch]
