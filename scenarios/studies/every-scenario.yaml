# Four schemes on each bundled scenario.
replications: 5
vary:
  scenario: [city, pedestrians, highway, traffic, three-cells]
  assignment.scheme: [greedy-lap, spa, random, steady]
