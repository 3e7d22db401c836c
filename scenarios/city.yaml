# 152 cars in 19 wrapped cells, at 30 km/h. These values are the defaults.
name: city
seed: 1
duration_s: auto # 120, or as long as the movement file
warmup_s: auto # left out of the measures: 5, or longer for slow users
network:
  cells: 19
  site_distance_m: 250
  wrap_around: true
  antennas: 100
  pilots: 12
radio:
  carrier_ghz: 3.5
  bandwidth_mhz: 20
  noise_figure_db: 7 # gives -94 dBm of noise
  block_ms: 1
  block_samples: auto # 200 for each millisecond
  fading_update_ms: auto # follows the speed, the shadowing and the time-to-trigger
  path_loss: { model: log-distance, loss_at_1m_db: auto, exponent: 3.76 } # 35.3 dB at 3.5 GHz; or uma, umi
  shadowing: { sigma_db: auto, decorrelation_m: auto, site_correlation: auto } # 8 dB, 50 m and 0.5 for log-distance
  channel: { model: uncorrelated, angular_spread_deg: 10 } # or local-scattering
  uplink_power: { max_dbm: 23, p0_dbm: -80, compensation: 0.8 }
  downlink_power_dbm: 46 # per site, shared equally
  direction: uplink # or downlink
  processing: zf # or mr, m-mmse
  sinr: closed-form # or asymptotic, monte-carlo
  channel_ageing: true # false is the textbook's block fading
users:
  per_cell: 8
  mobility: { model: gauss-markov, speed_kmh: 30 } # or static, random-waypoint, manhattan
handover: { hysteresis_db: 3, time_to_trigger_ms: 160, filter_coefficient: 0 }
assignment: { scheme: greedy-lap, period_ms: 500, timing: staggered }
