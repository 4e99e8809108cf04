# A table and a shelf unit around an xArm6, in metres in its base frame.
version: 1
obstacles:
  - name: table
    shape: box
    center: [0, 0, -0.05]
    size: [1.5, 1.5, 0.1]
  - name: lower shelf
    shape: box
    center: [0.572, 0, 0.2]
    size: [0.3, 0.9, 0.02]
  - name: middle shelf
    shape: box
    center: [0.572, 0, 0.48]
    size: [0.3, 0.9, 0.02]
  - name: top shelf
    shape: box
    center: [0.572, 0, 0.76]
    size: [0.3, 0.9, 0.02]
  - name: right wall
    shape: box
    center: [0.572, -0.45, 0.39]
    size: [0.3, 0.02, 0.78]
  - name: divider
    shape: box
    center: [0.572, 0, 0.39]
    size: [0.3, 0.02, 0.78]
  - name: left wall
    shape: box
    center: [0.572, 0.45, 0.39]
    size: [0.3, 0.02, 0.78]
  - name: back wall
    shape: box
    center: [0.732, 0, 0.39]
    size: [0.02, 0.9, 0.78]
