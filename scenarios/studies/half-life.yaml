# How far users travel before an assignment has lost half its advantage, at three speeds.
scenario: city
replications: 5
holdup: true
vary:
  assignment.scheme: [greedy-lap, steady]
  users.mobility.speed_kmh: [3, 30, 120]
