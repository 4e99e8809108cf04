version: 1
obstacles:
  - name: table
    shape: box
    center: [0, 0, -0.05]
    size: [1.5, 1.5, 0.1]
  - name: hand
    shape: sphere
    center: [0.1, 0.6, 0.5]
    radius: 0.08
    max_speed: 1.6
  - name: rail
    shape: capsule
    center: [-0.5, 0, 0.6]
    radius: 0.02
    length: 0.8
    rpy: [1.5708, 0, 0]
  - name: can
    shape: cylinder
    center: [0.3, -0.6, 0.04]
    radius: 0.04
    length: 0.12
    orientation: {w: 0.7071, x: 0, y: 0.7071, z: 0}
    allow_contact: [link5, link6]
  - name: wedge
    shape: hull
    center: [-0.4, -0.5, 0]
    points: [[0, 0, 0], [0.2, 0, 0], [0, 0.2, 0], [0, 0, 0.25]]
