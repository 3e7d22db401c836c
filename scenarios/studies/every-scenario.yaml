# Four schemes on five bundled scenarios, from pedestrians to a highway.
replications: 5
vary:
  scenario: [city, pedestrians, highway, traffic, three-cells]
  assignment.scheme: [greedy-lap, spa, random, steady]
