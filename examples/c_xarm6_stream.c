/* Streams an xArm6 past a moving obstacle in plain C: a planner thread at 50 Hz, a control thread at 250 Hz. */
#define _POSIX_C_SOURCE 200809L

#include <cfs45.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { JOINTS = 6 };
static const double control_period = 0.004; /* The xArm takes at most 250 commands a second. */
static const double planner_period = 0.02;
static const double home[JOINTS] = {-0.8, 0, -1.5, 0, 0, 0};
static const double goal[JOINTS] = {0.8, -0.2, -1.3, 0, 0.4, 0};

/* Sends one position to the arm, and returns 0 if it was taken. */
typedef int (*servo_call)(const double position[JOINTS], void* arm);

struct cell {
  cfs45_scene* scene; /* These three are the planner's alone. */
  int32_t hand;
  cfs45_safe_generator* safe;
  cfs45_stream* stream;
  int finished;
};

static void require(cfs45_code code, const cfs45_status* status) {
  if (code >= 0) return;
  fprintf(stderr, "%s\n", status->message);
  exit(1);
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void sleep_until(double time) {
  const struct timespec deadline = {(time_t)time, (long)(1e9 * (time - floor(time)))};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL);
}

static void* plan(void* argument) {
  struct cell* cell = argument;
  const cfs45_state target = {.joints = JOINTS, .position = goal};
  while (!__atomic_load_n(&cell->finished, __ATOMIC_RELAXED)) {
    /* A camera would say where the hand is. This one draws back at 0.5 m/s. */
    const double seen = fmax(cfs45_stream_time(cell->stream), 0), hand[3] = {0.7 + 0.5 * seen, 0, 0.5};
    cfs45_status status;
    require(cfs45_scene_move(cell->scene, cell->hand, hand, NULL, &status), &status);

    /* The new plan takes over a little ahead of the controller. If it comes too late, the last one still stands. */
    cfs45_safe_step step;
    const double now = seen + planner_period;
    if (cfs45_safe_generator_update(cell->safe, now, &target, cell->scene, seen, &step, &status) < 0) {
      fprintf(stderr, "%s\n", status.message);
    } else if (step.replanned && cfs45_stream_submit(cell->stream, cfs45_safe_generator_plan(cell->safe),
                                                     cfs45_safe_generator_plan_start(cell->safe), NULL) < 0) {
      cfs45_safe_generator_take_back(cell->safe, NULL);
    }
    sleep_until(seconds() + planner_period);
  }
  return NULL;
}

/* Returns 0 once the arm is at the goal. */
static int control(cfs45_stream* stream, servo_call servo, void* arm) {
  double position[JOINTS], deadline = seconds();
  const cfs45_state_out state = {.joints = JOINTS, .position = position};
  for (int tick = 0; tick < 60 / control_period; ++tick) {
    if (cfs45_stream_sample(stream, tick * control_period, &state, NULL) < 0 || servo(position, arm) != 0) return 1;
    int arrived = 1;
    for (int joint = 0; joint < JOINTS; ++joint) arrived &= position[joint] == goal[joint];
    if (arrived) return 0;
    /* A late tick is neither skipped nor caught up, since the arm would jump. On a real arm a long stall also breaks
     * the certificate's clock: stop, and start again from the measured pose. */
    deadline = fmax(deadline + control_period, seconds());
    sleep_until(deadline);
  }
  return 1;
}

/* The vendor's set_servo_angle_j goes here. This stand-in refuses a step beyond the joints' speed limit. */
static int servo_stand_in(const double position[JOINTS], void* arm) {
  double* last = arm;
  for (int joint = 0; joint < JOINTS; ++joint) {
    if (fabs(position[joint] - last[joint]) > 3.1401 * control_period) return 1;
    last[joint] = position[joint];
  }
  return 0;
}

int main(void) {
  struct cell cell = {0};
  cfs45_robot* robot = NULL;
  cfs45_limits limits;
  cfs45_status status;
  require(cfs45_robot_xarm6(&robot, &status), &status);
  require(cfs45_robot_limits(robot, &limits, &status), &status);

  const double table[3] = {0, 0, -0.05}, table_size[3] = {1.5, 1.5, 0.1}, hand[3] = {0.7, 0, 0.5};
  require(cfs45_scene_create(2, &cell.scene, &status), &status);
  require(cfs45_scene_add_box(cell.scene, table, table_size, 0, NULL, NULL, &status), &status);
  require(cfs45_scene_add_sphere(cell.scene, hand, 0.08, 1.6, &cell.hand, &status), &status);

  cfs45_safe_options options;
  cfs45_safe_options_init(&options, sizeof options);
  options.period = planner_period;
  options.max_tool_speed = 1.0; /* Servo mode faults above 1.2 m/s. */
  require(cfs45_safe_generator_create(robot, &limits, home, JOINTS, &options, &cell.safe, &status), &status);
  require(cfs45_stream_create(home, JOINTS, NULL, &cell.stream, &status), &status);

  pthread_t planner;
  if (pthread_create(&planner, NULL, plan, &cell) != 0) return 1;
  double arm[JOINTS];
  for (int joint = 0; joint < JOINTS; ++joint) arm[joint] = home[joint];
  const int result = control(cell.stream, servo_stand_in, arm);
  __atomic_store_n(&cell.finished, 1, __ATOMIC_RELAXED);
  pthread_join(planner, NULL);
  printf("%s after %.3f s\n", result == 0 ? "arrived" : "failed", cfs45_stream_time(cell.stream));

  cfs45_stream_destroy(cell.stream);
  cfs45_safe_generator_destroy(cell.safe);
  cfs45_scene_destroy(cell.scene);
  cfs45_robot_destroy(robot);
  return result;
}
