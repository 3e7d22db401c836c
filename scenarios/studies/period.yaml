# SE and churn against the time between a site's re-runs.
scenario: city
set:
  duration_s: 60
  assignment.switch_outage_ms: 10 # the price of a pilot change; it shows in net SE alone
replications: 12
vary:
  assignment.scheme: [greedy-lap, spa, steady]
  assignment.period_ms: [100, 200, 500, 1000, 2000, 5000]
