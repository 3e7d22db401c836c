# How often a site should re-run, at three speeds, if a change of pilot costs 10 ms of data.
scenario: city
set:
  duration_s: auto # longer for slow users
  assignment.switch_outage_ms: 10
replications: 9
baseline: keep
vary:
  users.mobility.speed_kmh: [3, 30, 120]
cases:
  keep:
  greedy-lap: &periods { vary: { assignment.period_ms: [100, 200, 500, 1000, 2000, 5000, 10000, 20000] } }
  steady: *periods
