# Four schemes against the users' speed.
scenario: city
set: { duration_s: 60 }
replications: 20
vary:
  assignment.scheme: [greedy-lap, spa, random, steady]
  users.mobility.speed_kmh: [3, 10, 30, 60, 120]
