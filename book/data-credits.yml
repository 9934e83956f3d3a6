# Whose data each figure shows, for the credit on a saved picture.
# Under a page: some words of the figure's caption or alt text, and keys of references.bib.
# The empty words "" stand for every figure of the page.
figures:
  intro: {Each hill shows: portal}
  primer: {When the kangaroo rats were kept out: portal}
  textbook/exclusion:
    Cyclotella can live on less silicate: tilman1977
    Measurements of each species alone: tilman1977
  course/niches: {Bees with longer tongues visit: pyke1982}
  course/limit: {One long-tongued species replaces: pyke1982}
  textbook/niche-fitness: {of the 15 real pairs have: vandyke2022}
  course/interference: {the starting numbers decided the winner: chao1981}
  course/resources: {the typical plankton animal was: brooks1965}
  course/drift: {Many real species changed: hubbell2008}
  textbook/fluctuations: {The mud of Oneida Lake: caceres1998eggs}
  course/enemies: {the mussels spread down the shore: paine1974}
  course/space: {The four real ants: palmer2000 stanton2002}
  textbook/many-species: {The invader did best: portal}
  textbook/displacement: {beak grew in the first drought: grant2014data}
  course/evidence:
    The nine common seed-eaters: portal
    Many random communities are: portal
    Only the mice that eat seeds: portal
  overlap/utilization-curves: {Some neighbouring species are well apart: portal}
  overlap/field-evidence:
    The real community looks like: portal
    Even mice that are far smaller: portal
  variability/model: {Neither species stays at an equilibrium: portal}
  variability/types-of-variability: {The two kangaroo rats tend: portal}
  beyond/your-own-data:
    Which penguins are alike: gorman2014
    against a histogram of random tables: gorman2014
    The same birds overlap less: gorman2014
    matches the Chinstrap in 2007: gorman2014
  labs/removal: {"": portal}
  labs/null-models: {"": portal}
  labs/extinction: {"": portal}

# In place of the authors and year.
names:
  portal: Portal Project Teaching Database, Ernest et al. (2017), CC0
  gorman2014: Gorman et al. (2014) and Palmer Station LTER, CC0
