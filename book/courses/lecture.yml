format: 2
title: How alike can competitors be? One lecture
about: One lecture tells the whole story. Read one lesson before it, and three afterwards if you want the reasons in full.
meetings:
  - title: Before
    goal: Use the invasion test to say whether two species coexist
    chapters: [primer]
  - title: The lecture
    goal: Say why similar species must be evenly matched, and why no one number is the limit
    lectures: [whole-story]
  - title: Afterwards
    goal: Work out a limit to similarity from two diets
    chapters: [textbook/exclusion, course/niches, course/limit]
    exercises: [ex-primer-explain, ex-course-limit-explain]
