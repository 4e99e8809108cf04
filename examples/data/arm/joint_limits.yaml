joint_limits:
  shoulder:
    has_acceleration_limits: true
    max_acceleration: 8.0
  elbow:
    has_velocity_limits: true
    max_velocity: 2.5
    has_acceleration_limits: true
    max_acceleration: 12.0
  lift:
    has_acceleration_limits: true
    max_acceleration: 3.0
    has_jerk_limits: true
    max_jerk: 60.0
