# How far users travel before an assignment has lost half of what its re-run gained, from walking pace to a motorway.
scenario: city
replications: 6
holdup: true
vary:
  users.mobility.speed_kmh: [3, 30, 120]
  assignment.scheme: [greedy-lap, steady]
