# 187 cars and pedestrians from SUMO, who come and go in a 2 km grid city.
name: traffic
movement:
  file: grid-city.fcd.xml.gz # relative to this file; the run lasts as long as it does
network:
  cells: 19 # centred on the movement, and widened to cover it
  pilots: 16 # traffic bunches at the lights; with 12, one user in 16 would wait
