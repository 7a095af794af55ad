# Mote 1 is the root. Mote 4 is out of its range, and reaches it through 2 or 3.
version: 1
duration: 5m
seed: 1
moteTypes:
  alarm: { image: build/alarm.sky }
motes:
  - { id: 1, position: [0, 0] }
  - { id: 2, position: [40, 15] }
  - { id: 3, position: [40, -15] }
  - { id: 4, position: [80, 0] }
