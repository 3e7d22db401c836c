# Four schemes against the antennas of a site.
scenario: city
set: { duration_s: 60 }
replications: 15
vary:
  assignment.scheme: [greedy-lap, spa, random, steady]
  network.antennas: [16, 32, 64, 128, 256, 512]
