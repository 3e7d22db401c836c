# Tests the rule that the study sensitivity fits, a fixed number of handovers in a half-life, on other networks.
scenario: city
set: { duration_s: 40 }
replications: 6
holdup: true
cases:
  manhattan: { users.mobility.model: manhattan }
  120 km/h: { users.mobility.speed_kmh: 120, duration_s: 20 }
  downlink MR: { radio: { direction: downlink, processing: mr } }
  rough suburb:
    network.site_distance_m: 400
    radio: { path_loss.exponent: 3.3, shadowing: { sigma_db: 6, decorrelation_m: 20, site_correlation: 0 } }
    handover.hysteresis_db: 1
  smooth centre:
    network: { site_distance_m: 150, pilots: 16 }
    radio.shadowing: { sigma_db: 10, decorrelation_m: 150 }
    handover.hysteresis_db: 5
  slow handover: { handover.time_to_trigger_ms: 1280 }
  pedestrians: { scenario: pedestrians, duration_s: 90 }
  highway: { scenario: highway, duration_s: 15 }
  traffic: { scenario: traffic, duration_s: auto }
  3gpp-uma: { scenario: 3gpp-uma }
  cell-free: { scenario: cell-free, duration_s: 90 }
