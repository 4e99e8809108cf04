# An xArm6 on a table, and things that may move at up to their max_speed [m/s].
version: 1
obstacles:
  - {name: table, shape: box, center: [0, 0, -0.05], size: [1.5, 1.5, 0.1]}
  - {name: ball, shape: sphere, center: [0.75, 0.1, 0.6], radius: 0.07, max_speed: 0.5}
  - {name: carton, shape: box, center: [0.4, 0.75, 0.3], size: [0.12, 0.12, 0.12], rpy: [0.3, 0.2, 0.5], max_speed: 0.3}
  - {name: can, shape: cylinder, center: [0.3, -0.75, 0.7], radius: 0.05, length: 0.14, max_speed: 0.4}
