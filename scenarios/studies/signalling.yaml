# What knowledge is worth: net SE against the bits that cross the backhaul, and against their delay.
scenario: city
set:
  seed: 11 # local was tuned on the seeds 1 to 5
  duration_s: 30
  assignment.switch_outage_ms: 10
  assignment.switch_delay_ms: 20
  handover.interruption_ms: 50
replications: 12
tuning_seeds: 3
baseline: random
cases:
  random:
  keep: { assignment.knowledge.level: measured }
  greedy-lap: &guarded # a site may re-run less often, or discard a result that does too little for its own cell
    assignment.knowledge.level: measured
    vary: { assignment.period_ms: [100, 500, 2000], assignment.min_gain_percent: [null, 2, 5, 8, 12, 20] }
  spa: *guarded
  local: { assignment.knowledge.level: measured }
  steady: &reports
    assignment.knowledge.level: shared
    vary: { assignment.knowledge.report_ms: [120, 240, 480, 1024, 2048] }
  harmonic:
    assignment.knowledge.level: shared
    vary: { assignment.knowledge.report_ms: [120, 240, 480, 1024, 2048], assignment.min_gain_percent: [null, 0, 2] }
  joint: *reports
  steady with 3 sites:
    assignment: { scheme: steady, knowledge: { level: shared, report_sites: 3 } }
    vary: { assignment.knowledge.report_ms: [120, 240, 480, 1024, 2048] }
  steady delayed:
    assignment: { scheme: steady, knowledge.level: shared }
    vary: { assignment.knowledge.backhaul_ms: [2, 20, 100, 300, 1000] }
  steady with ideal knowledge: { assignment.scheme: steady }
