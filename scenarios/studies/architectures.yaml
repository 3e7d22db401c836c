# What GreedyLAP gains, how much it churns and how long it lasts: with one site, three, cell-free, shifted and in sectors.
set: { duration_s: 60 }
replications: 6
holdup: true
baseline: random
vary:
  scenario: [city, three-sites, cell-free, shifted, 3gpp-uma]
  assignment.scheme: [random, greedy-lap, steady]
