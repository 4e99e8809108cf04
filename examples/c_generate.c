/* One move through the C ABI. */
#include <cfs45.h>
#include <stdio.h>

int main(void) {
  const double here[3] = {0, 0, 0}, goal[3] = {1, -0.5, 0.25};
  const double velocity[3] = {3, 3, 3}, acceleration[3] = {20, 20, 20}, jerk[3] = {500, 500, 500};
  const cfs45_state start = {.joints = 3, .position = here}, target = {.joints = 3, .position = goal};
  const cfs45_limits limits = {
      .joints = 3, .max_velocity = velocity, .max_acceleration = acceleration, .max_jerk = jerk};
  cfs45_options options;
  cfs45_options_init(&options, sizeof options);
  options.profile = CFS45_PROFILE_FAST;

  double position[3] = {0};
  const cfs45_state_out state = {.joints = 3, .position = position};
  cfs45_trajectory* trajectory = NULL;
  cfs45_status status;
  if (cfs45_trajectory_create(3, &trajectory, &status) < 0 ||
      cfs45_generate(&start, &target, &limits, trajectory, &options, &status) < 0 ||
      cfs45_trajectory_at(trajectory, cfs45_trajectory_duration(trajectory), &state, &status) < 0) {
    fprintf(stderr, "%s\n", status.message);
  }
  cfs45_trajectory_destroy(trajectory);

  printf("CFS45 %s (%s) ends at %g %g %g\n", cfs45_version(), cfs45_instruction_set(), position[0], position[1],
         position[2]);
  return position[0] == goal[0] && position[1] == goal[1] && position[2] == goal[2] ? 0 : 1;
}
