# 187 cars and pedestrians from SUMO, who come and go in a 2 km grid city under 3GPP UMa sites.
name: traffic
movement:
  file: grid-city.fcd.xml.gz # relative to this file; the run lasts as long as it does
network:
  cells: 19 # centred on the movement, and widened to cover it
  pilots: 16 # traffic bunches at the lights; with 12, one user in 16 would wait
radio:
  # The sites end up 670 m apart. At that range, city's path loss would leave users short of power.
  path_loss: { model: uma }
handover: { hysteresis_db: 2, time_to_trigger_ms: 100, filter_coefficient: 1 }
