/* CFS45's C ABI: jerk-limited, certified collision-free trajectories for robot arms. C99; link with -lcfs45.
 *
 * - Units are radians, metres and seconds. Joints, links, obstacles and waypoints count from zero.
 * - A call that can fail returns a cfs45_code, and fills `status` unless that is null. Below zero it has changed
 *   nothing. Options may be null for the defaults; any other pointer only where a comment says so.
 * - Calls without a code take a null handle too, and then give 0, NaN, -1 or null. Destroying null does nothing.
 * - No pointer is kept beyond a call. A handle serves one thread at a time, but any number may share a const one.
 * - A call marked "Real-time" does not allocate, lock or read a clock, whether it succeeds or fails.
 */
#ifndef CFS45_H
#define CFS45_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* ---- Library and status ---- */

enum { CFS45_MAX_JOINTS = 128 };

typedef int32_t cfs45_code;
enum {
  CFS45_OK = 0,
  CFS45_RECOVERING = 1, /* The start is beyond the limits, and the motion brakes back inside them first. */
  CFS45_OVERRUN = 2,    /* As CFS45_RECOVERING, and no braking keeps the joint inside its range. */
  CFS45_INVALID_ARGUMENT = -1,
  CFS45_SIZE_MISMATCH = -2,
  CFS45_UNREACHABLE = -3,   /* No motion within the limits ends on the target. */
  CFS45_COLLISION = -4,     /* The path itself touches an obstacle or the arm. */
  CFS45_NOT_CERTIFIED = -5, /* No contact was found, but neither was a proof that there is none. */
  CFS45_STALE_TIME = -6,    /* A timestamp runs backwards, lies ahead or is too old. */
  CFS45_CAPACITY_EXCEEDED = -7,
  CFS45_TOO_LATE = -8,  /* A plan arrived after the time at which it was to take over. */
  CFS45_NOT_FOUND = -9, /* The search gave up. */
  CFS45_FILE_ERROR = -100,
  CFS45_UNAVAILABLE = -101, /* This library was built without the file readers. */
  CFS45_OUT_OF_MEMORY = -102,
  CFS45_INTERNAL_ERROR = -103
};

/* The cause and the place of a call's outcome. Places are -1 where they do not apply. */
typedef struct cfs45_status {
  cfs45_code code;
  int32_t joint, waypoint, segment, link, other_link, obstacle;
  char message[996];
} cfs45_status;

/* "MAJOR.MINOR.PATCH" */
const char* cfs45_version(void);
/* The generator's code path: "baseline", "avx2" or "avx512". The environment variable CFS45_ISA can lower it. */
const char* cfs45_instruction_set(void);

/* ---- States and limits: views of the caller's arrays, each of `joints` numbers ---- */

/* A null velocity or acceleration means zero. */
typedef struct cfs45_state {
  size_t joints;
  const double* position;
  const double* velocity;
  const double* acceleration;
} cfs45_state;

/* Arrays to fill. A null velocity or acceleration is left out. */
typedef struct cfs45_state_out {
  size_t joints;
  double* position;
  double* velocity;
  double* acceleration;
} cfs45_state_out;

/* The last four may be null: lower limits then mirror the upper ones, and positions are unbounded. */
typedef struct cfs45_limits {
  size_t joints;
  const double* max_velocity;
  const double* max_acceleration;
  const double* max_jerk;
  const double* min_velocity;
  const double* min_acceleration;
  const double* min_position;
  const double* max_position;
} cfs45_limits;

/* ---- Trajectories ---- */

typedef struct cfs45_trajectory cfs45_trajectory;

/* One joint's position from `start` for `duration`: the sum of coefficients[k] * (t - start)^k. */
typedef struct cfs45_piece {
  double start, duration, coefficients[6];
} cfs45_piece;

typedef struct cfs45_extrema {
  double min, max, min_time, max_time;
} cfs45_extrema;

enum { CFS45_DERIVATIVE_POSITION, CFS45_DERIVATIVE_VELOCITY, CFS45_DERIVATIVE_ACCELERATION, CFS45_DERIVATIVE_JERK };

/* At rest at zero, with room for any state-to-state move. Its joint count never changes. */
cfs45_code cfs45_trajectory_create(size_t joints, cfs45_trajectory** trajectory, cfs45_status* status);
cfs45_code cfs45_trajectory_copy(const cfs45_trajectory* source, cfs45_trajectory** trajectory, cfs45_status* status);
void cfs45_trajectory_destroy(cfs45_trajectory* trajectory);
size_t cfs45_trajectory_joints(const cfs45_trajectory* trajectory);
double cfs45_trajectory_duration(const cfs45_trajectory* trajectory);
/* Real-time. `time` is clamped to [0, duration]; from the duration on the state is exactly the final one. */
cfs45_code cfs45_trajectory_at(const cfs45_trajectory* trajectory, double time, const cfs45_state_out* state,
                               cfs45_status* status);
/* Real-time. Each array of `state`, and `jerk` unless it is null, takes `count` rows of `joints` numbers. */
cfs45_code cfs45_trajectory_sample(const cfs45_trajectory* trajectory, const double* times, size_t count,
                                   const cfs45_state_out* state, double* jerk, cfs45_status* status);
/* Real-time. The times 0, 1/rate, ... and last the duration. With null `times` it only counts them. */
cfs45_code cfs45_trajectory_sample_times(const cfs45_trajectory* trajectory, double rate, double* times,
                                         size_t capacity, size_t* count, cfs45_status* status);
/* Real-time. The pieces tile [0, duration], and are valid until the trajectory changes. */
cfs45_code cfs45_trajectory_pieces(const cfs45_trajectory* trajectory, int32_t joint, const cfs45_piece** pieces,
                                   size_t* count, cfs45_status* status);
/* Real-time. Exact, for one of CFS45_DERIVATIVE_*. */
cfs45_code cfs45_trajectory_extrema(const cfs45_trajectory* trajectory, int32_t joint, int32_t derivative,
                                    cfs45_extrema* extrema, cfs45_status* status);
/* Takes a motion made elsewhere: counts[0] pieces of the first joint, then counts[1] of the next, and so on. */
cfs45_code cfs45_trajectory_assign(cfs45_trajectory* trajectory, const cfs45_piece* pieces, const size_t* counts,
                                   size_t joints, cfs45_status* status);

/* ---- Moves ---- */

enum { CFS45_PROFILE_SMOOTH, CFS45_PROFILE_FAST };
enum { CFS45_SEARCH_EXACT, CFS45_SEARCH_BISECTION };
enum { CFS45_SYNC_TIME, CFS45_SYNC_NONE, CFS45_SYNC_LINE };
enum { CFS45_CONTROL_POSITION, CFS45_CONTROL_VELOCITY };

/* Every option struct starts with its size, so that later versions can add fields. Fill it first, as in
 * `cfs45_options_init(&options, sizeof options)`, and then change what you need. */
typedef struct cfs45_options {
  size_t size;
  int32_t profile, search, sync, control;
  double min_duration;
  double period; /* If positive, the duration is a whole number of these. */
} cfs45_options;
cfs45_code cfs45_options_init(cfs45_options* options, size_t size);

/* Real-time. Above zero the trajectory is written but starts beyond the limits: look for CFS45_OVERRUN. */
cfs45_code cfs45_generate(const cfs45_state* start, const cfs45_state* target, const cfs45_limits* limits,
                          cfs45_trajectory* trajectory, const cfs45_options* options, cfs45_status* status);
/* Real-time. Brakes to rest wherever that leads. */
cfs45_code cfs45_stop(const cfs45_state* start, const cfs45_limits* limits, cfs45_trajectory* trajectory,
                      const cfs45_options* options, cfs45_status* status);

/* ---- Online generation: one set-point a control cycle, planned again only when the input changes ---- */

typedef struct cfs45_online_generator cfs45_online_generator;

cfs45_code cfs45_online_generator_create(double period, size_t joints, cfs45_online_generator** generator,
                                         cfs45_status* status);
void cfs45_online_generator_destroy(cfs45_online_generator* generator);
/* Real-time. Reads `state`, which needs all three arrays, and replaces it by the set-point one period later. */
cfs45_code cfs45_online_generator_update(cfs45_online_generator* generator, const cfs45_state_out* state,
                                         const cfs45_state* target, const cfs45_limits* limits,
                                         const cfs45_options* options, cfs45_status* status);
/* Real-time. As above, towards rest wherever that is. */
cfs45_code cfs45_online_generator_stop(cfs45_online_generator* generator, const cfs45_state_out* state,
                                       const cfs45_limits* limits, const cfs45_options* options, cfs45_status* status);
/* Not zero from the set-point that equals the target on, until the next new plan. */
int32_t cfs45_online_generator_finished(const cfs45_online_generator* generator);
/* Not zero if the last successful call planned again. */
int32_t cfs45_online_generator_replanned(const cfs45_online_generator* generator);
/* The running plan, valid until the generator changes, and the time in it of the last set-point. */
const cfs45_trajectory* cfs45_online_generator_trajectory(const cfs45_online_generator* generator);
double cfs45_online_generator_time(const cfs45_online_generator* generator);

/* ---- Robots. Link 0 is the base, link i is moved by joint i - 1, and attached links follow. ---- */

typedef struct cfs45_robot cfs45_robot;

/* The points within `radius` of the segment from `a` to `b`. */
typedef struct cfs45_capsule {
  double a[3], b[3], radius;
} cfs45_capsule;

enum { CFS45_JOINT_REVOLUTE, CFS45_JOINT_PRISMATIC };

/* As in a URDF. This and every other pose is a 4 by 4 matrix, row after row. */
typedef struct cfs45_joint {
  size_t size;
  const char* name; /* Null or empty for "joint1" and so on. */
  const char* link; /* The name of the link that it moves, likewise. */
  double origin[16];
  double axis[3];
  double min_position, max_position, max_velocity, max_acceleration, max_jerk;
  int32_t type;
  int32_t reserved; /* Zero. */
} cfs45_joint;
cfs45_code cfs45_joint_init(cfs45_joint* joint, size_t size);

/* A base without joints or capsules; with a null name it is called "base". */
cfs45_code cfs45_robot_create(const char* base_link, cfs45_robot** robot, cfs45_status* status);
cfs45_code cfs45_robot_xarm6(cfs45_robot** robot, cfs45_status* status);
cfs45_code cfs45_robot_xarm6_1305(cfs45_robot** robot, cfs45_status* status);
cfs45_code cfs45_robot_planar(double first_length, double second_length, double radius, cfs45_robot** robot,
                              cfs45_status* status);
cfs45_code cfs45_robot_copy(const cfs45_robot* source, cfs45_robot** robot, cfs45_status* status);
void cfs45_robot_destroy(cfs45_robot* robot);

/* Here and in cfs45_robot_attach, `link` gets the new link's index and may be null. */
cfs45_code cfs45_robot_add_joint(cfs45_robot* robot, const cfs45_joint* joint, int32_t* link, cfs45_status* status);
cfs45_code cfs45_robot_add_capsule(cfs45_robot* robot, int32_t link, const cfs45_capsule* capsule,
                                   cfs45_status* status);
/* Fixes a tool or a held object to `parent`, as a link of its own at `pose`, which may be null. */
cfs45_code cfs45_robot_attach(cfs45_robot* robot, const char* name, int32_t parent, const cfs45_capsule* capsules,
                              size_t count, const double* pose, int32_t* link, cfs45_status* status);
cfs45_code cfs45_robot_detach(cfs45_robot* robot, int32_t link, cfs45_status* status);
cfs45_code cfs45_robot_allow_self_contact(cfs45_robot* robot, int32_t link, int32_t other_link, int32_t allowed,
                                          cfs45_status* status);
cfs45_code cfs45_robot_set_tool_point(cfs45_robot* robot, int32_t link, const double point[3], cfs45_status* status);

size_t cfs45_robot_joints(const cfs45_robot* robot);
size_t cfs45_robot_links(const cfs45_robot* robot);
/* Names and arrays that a robot gives out are valid until it changes. Null, or -1, if there is no such link. */
const char* cfs45_robot_link_name(const cfs45_robot* robot, int32_t link);
int32_t cfs45_robot_find_link(const cfs45_robot* robot, const char* name);
/* `joint` must have its size set. */
cfs45_code cfs45_robot_joint(const cfs45_robot* robot, int32_t index, cfs45_joint* joint, cfs45_status* status);
cfs45_code cfs45_robot_limits(const cfs45_robot* robot, cfs45_limits* limits, cfs45_status* status);
/* In the link's frame. With null `capsules` it only counts them. */
cfs45_code cfs45_robot_capsules(const cfs45_robot* robot, int32_t link, cfs45_capsule* capsules, size_t capacity,
                                size_t* count, cfs45_status* status);
/* Real-time. Forward kinematics, in the base frame. */
cfs45_code cfs45_robot_link_pose(const cfs45_robot* robot, const double* position, size_t joints, int32_t link,
                                 double pose[16], cfs45_status* status);
cfs45_code cfs45_robot_tool_point(const cfs45_robot* robot, const double* position, size_t joints, double point[3],
                                  cfs45_status* status);
/* Every capsule in the base frame, from the base outward. With null `capsules` it only counts them. */
cfs45_code cfs45_robot_place_capsules(const cfs45_robot* robot, const double* position, size_t joints,
                                      cfs45_capsule* capsules, size_t capacity, size_t* count, cfs45_status* status);

/* ---- Scenes: convex obstacles in the robot's base frame, each with a bound on the speed of its points ---- */

typedef struct cfs45_scene cfs45_scene;

enum { CFS45_SHAPE_BOX, CFS45_SHAPE_SPHERE, CFS45_SHAPE_CAPSULE, CFS45_SHAPE_CYLINDER, CFS45_SHAPE_HULL };

/* An obstacle as read back. Its pointers are valid until the scene changes. */
typedef struct cfs45_obstacle {
  int32_t id, shape;
  const char* name;
  double pose[16];
  double size[3];        /* Of a box. */
  double radius, length; /* Of a sphere, capsule or cylinder. */
  double max_speed;
  const double* points; /* Of a hull: x, y and z of each, in its own frame. */
  size_t point_count;
} cfs45_obstacle;

/* With a capacity of zero the scene grows as needed. With any other it holds just that many, and every call on it but
 * cfs45_scene_add_hull is real-time. */
cfs45_code cfs45_scene_create(size_t capacity, cfs45_scene** scene, cfs45_status* status);
cfs45_code cfs45_scene_copy(const cfs45_scene* source, cfs45_scene** scene, cfs45_status* status);
void cfs45_scene_destroy(cfs45_scene* scene);

/* `orientation` is a quaternion (w, x, y, z) and may be null; so may `id`. A box's size holds its full edge lengths.
 * Capsules and cylinders lie along their own z axis, and a capsule's length leaves out its caps. */
cfs45_code cfs45_scene_add_box(cfs45_scene* scene, const double center[3], const double size[3], double max_speed,
                               const double* orientation, int32_t* id, cfs45_status* status);
cfs45_code cfs45_scene_add_sphere(cfs45_scene* scene, const double center[3], double radius, double max_speed,
                                  int32_t* id, cfs45_status* status);
cfs45_code cfs45_scene_add_capsule(cfs45_scene* scene, const double center[3], double radius, double length,
                                   double max_speed, const double* orientation, int32_t* id, cfs45_status* status);
cfs45_code cfs45_scene_add_cylinder(cfs45_scene* scene, const double center[3], double radius, double length,
                                    double max_speed, const double* orientation, int32_t* id, cfs45_status* status);
/* `points` holds x, y and z of each of `count` points, relative to the center. */
cfs45_code cfs45_scene_add_hull(cfs45_scene* scene, const double center[3], const double* points, size_t count,
                                double max_speed, const double* orientation, int32_t* id, cfs45_status* status);
/* A null `orientation` keeps the present one. */
cfs45_code cfs45_scene_move(cfs45_scene* scene, int32_t id, const double center[3], const double* orientation,
                            cfs45_status* status);
cfs45_code cfs45_scene_remove(cfs45_scene* scene, int32_t id, cfs45_status* status);
cfs45_code cfs45_scene_clear(cfs45_scene* scene, cfs45_status* status);
cfs45_code cfs45_scene_set_max_speed(cfs45_scene* scene, int32_t id, double max_speed, cfs45_status* status);
cfs45_code cfs45_scene_set_name(cfs45_scene* scene, int32_t id, const char* name, cfs45_status* status);
cfs45_code cfs45_scene_allow_contact(cfs45_scene* scene, int32_t link, int32_t id, int32_t allowed,
                                     cfs45_status* status);

size_t cfs45_scene_size(const cfs45_scene* scene);
/* The id for an index below the size, or for a name; -1 if there is none. */
int32_t cfs45_scene_id_at(const cfs45_scene* scene, size_t index);
int32_t cfs45_scene_find(const cfs45_scene* scene, const char* name);
cfs45_code cfs45_scene_obstacle(const cfs45_scene* scene, int32_t id, cfs45_obstacle* obstacle, cfs45_status* status);

/* ---- Paths ---- */

typedef struct cfs45_convert_options {
  size_t size;
  double max_deviation;  /* From the polyline, both ways; Euclidean in joint space. */
  double margin;         /* Clearance to keep. */
  double max_tool_speed; /* Needs a robot. */
  double max_segment;    /* Longer segments are divided. */
  const int32_t* stops;  /* Waypoints at which to come to rest. */
  size_t stop_count;
  const double* start_velocity; /* At the first waypoint, one a joint; null for zero. */
  const double* start_acceleration;
  int32_t profile;
  int32_t reserved; /* Zero. */
} cfs45_convert_options;
cfs45_code cfs45_convert_options_init(cfs45_convert_options* options, size_t size);

/* `waypoints` holds `count` rows of `joints` numbers. With a robot the result is certified, against the scene too if
 * there is one; both may be null. `waypoint_times`, unless null, gets the `count` times at which they are passed. */
cfs45_code cfs45_convert(const double* waypoints, size_t count, size_t joints, const cfs45_limits* limits,
                         const cfs45_robot* robot, const cfs45_scene* scene, cfs45_trajectory* trajectory,
                         const cfs45_convert_options* options, double* waypoint_times, cfs45_status* status);

/* ---- The certificate. A call's code says whether it worked; only the verdict says whether a motion is safe. ---- */

typedef struct cfs45_certifier cfs45_certifier;

enum { CFS45_VERDICT_UNKNOWN, CFS45_VERDICT_FREE, CFS45_VERDICT_BLOCKED };

typedef struct cfs45_certify_options {
  size_t size;
  double margin;
  double age; /* From the sighting of the scene to the trajectory's time 0. */
  int32_t max_work;
  int32_t reserved; /* Zero. */
} cfs45_certify_options;
cfs45_code cfs45_certify_options_init(cfs45_certify_options* options, size_t size);

typedef struct cfs45_certificate {
  int32_t verdict, link, other_link, obstacle;
  double free_until;
} cfs45_certificate;

typedef struct cfs45_clearance {
  double distance; /* A proven lower bound; zero or less at contact. */
  int32_t link, other_link, obstacle;
} cfs45_clearance;

/* Copies what it needs of the robot. */
cfs45_code cfs45_certifier_create(const cfs45_robot* robot, cfs45_certifier** certifier, cfs45_status* status);
void cfs45_certifier_destroy(cfs45_certifier* certifier);
/* Real-time. A call that fails does write the certificate: its verdict is then unknown. */
cfs45_code cfs45_certifier_certify(cfs45_certifier* certifier, const cfs45_trajectory* trajectory,
                                   const cfs45_scene* scene, cfs45_certificate* certificate,
                                   const cfs45_certify_options* options, cfs45_status* status);
/* Real-time. The least clearance at one position, self-collision included. */
cfs45_code cfs45_certifier_clearance(cfs45_certifier* certifier, const double* position, size_t joints,
                                     const cfs45_scene* scene, cfs45_clearance* clearance, cfs45_status* status);
/* Real-time. A proven upper bound on the tool point's speed. */
cfs45_code cfs45_certifier_tool_speed(cfs45_certifier* certifier, const cfs45_trajectory* trajectory, double* peak,
                                      cfs45_status* status);

/* ---- Safe motion among moving obstacles ---- */

typedef struct cfs45_safe_generator cfs45_safe_generator;

enum { CFS45_MODE_SAFE, CFS45_MODE_REGULAR };
enum {
  CFS45_SAFE_VERDICT_UNKNOWN,    /* The update failed, and the last plan stands. */
  CFS45_SAFE_VERDICT_REACHES,    /* The new plan is certified all the way to the target. */
  CFS45_SAFE_VERDICT_ADVANCES,   /* The new plan goes part of the way, and then stops. */
  CFS45_SAFE_VERDICT_KEPT,       /* The last plan stands. */
  CFS45_SAFE_VERDICT_BLOCKED,    /* At rest, with no certified way on. */
  CFS45_SAFE_VERDICT_BRAKING,    /* An assumption broke: braking at once, without a certificate. */
  CFS45_SAFE_VERDICT_UNCERTIFIED /* Regular mode. */
};

typedef struct cfs45_safe_options {
  size_t size;
  double period; /* Between updates. */
  double margin;
  double max_tool_speed;
  double max_age;       /* An older sighting is an error. */
  double switch_radius; /* At full speed, the next waypoint is taken this far before the present one. */
  double max_noise;     /* How far noise may make a shape with a speed reach beyond its obstacle. */
  int32_t profile, mode, max_work;
  int32_t reserved; /* Zero. */
} cfs45_safe_options;
cfs45_code cfs45_safe_options_init(cfs45_safe_options* options, size_t size);

typedef struct cfs45_safe_step {
  int32_t verdict, link, other_link, obstacle;
  int32_t waypoint;  /* The one being approached, or -1. */
  int32_t safe;      /* Not zero if this update found the plan certified. */
  int32_t replanned; /* Not zero if the plan changed. */
  double stop_at;    /* When the plan's stop begins. */
} cfs45_safe_step;

cfs45_code cfs45_safe_generator_create(const cfs45_robot* robot, const cfs45_limits* limits,
                                       const double* start_position, size_t joints, const cfs45_safe_options* options,
                                       cfs45_safe_generator** generator, cfs45_status* status);
void cfs45_safe_generator_destroy(cfs45_safe_generator* generator);
/* Real-time. The new plan takes over at `now`. A call that fails does write the step: its verdict is then unknown. */
cfs45_code cfs45_safe_generator_update(cfs45_safe_generator* generator, double now, const cfs45_state* target,
                                       const cfs45_scene* scene, double observed_at, cfs45_safe_step* step,
                                       cfs45_status* status);
/* As above, along `count` rows of `joints` numbers; give the same list again to go on along it. Allocates only for
 * the longest list yet. */
cfs45_code cfs45_safe_generator_update_waypoints(cfs45_safe_generator* generator, double now, const double* waypoints,
                                                 size_t count, size_t joints, const cfs45_scene* scene,
                                                 double observed_at, cfs45_safe_step* step, cfs45_status* status);
/* As above, along the caller's own trajectory, which must begin in the state planned for `now` when first given. */
cfs45_code cfs45_safe_generator_update_trajectory(cfs45_safe_generator* generator, double now,
                                                  const cfs45_trajectory* regular, const cfs45_scene* scene,
                                                  double observed_at, cfs45_safe_step* step, cfs45_status* status);
/* Real-time. Undoes the last update, for a plan that the stream rejected. */
cfs45_code cfs45_safe_generator_take_back(cfs45_safe_generator* generator, cfs45_status* status);
/* Real-time. The committed plan, which always ends at rest. */
cfs45_code cfs45_safe_generator_at(const cfs45_safe_generator* generator, double time, const cfs45_state_out* state,
                                   cfs45_status* status);
/* The same as a trajectory, valid until the generator changes, and the time at which it begins. */
const cfs45_trajectory* cfs45_safe_generator_plan(const cfs45_safe_generator* generator);
double cfs45_safe_generator_plan_start(const cfs45_safe_generator* generator);

/* ---- Streaming: plans from one planner thread to one control thread, without locks or waiting ---- */

typedef struct cfs45_stream cfs45_stream;

typedef struct cfs45_stream_options {
  size_t size;
  int32_t max_pending; /* Accepted plans that may wait to take over. */
  int32_t max_pieces;  /* Pieces a joint that a plan may have without cfs45_stream_submit allocating. */
} cfs45_stream_options;
cfs45_code cfs45_stream_options_init(cfs45_stream_options* options, size_t size);

cfs45_code cfs45_stream_create(const double* start_position, size_t joints, const cfs45_stream_options* options,
                               cfs45_stream** stream, cfs45_status* status);
void cfs45_stream_destroy(cfs45_stream* stream);
/* Real-time, either thread. The time of the controller's latest sample; minus infinity before the first. */
double cfs45_stream_time(const cfs45_stream* stream);
/* Planner thread; real-time for a plan of at most max_pieces pieces a joint. The plan must begin in the state planned
 * for `start` and end at rest. On success the controller is certain to follow it; on failure, such as CFS45_TOO_LATE,
 * it never sees it. */
cfs45_code cfs45_stream_submit(cfs45_stream* stream, const cfs45_trajectory* plan, double start, cfs45_status* status);
/* Real-time, planner thread. The state at `time` under the plans accepted so far. */
cfs45_code cfs45_stream_planned(cfs45_stream* stream, double time, const cfs45_state_out* state, cfs45_status* status);
/* Real-time, control thread. The state to command at `time`, which must not run backwards. */
cfs45_code cfs45_stream_sample(cfs45_stream* stream, double time, const cfs45_state_out* state, cfs45_status* status);

/* ---- Files. In a library built without the readers, each cfs45_read_* and cfs45_write_* is CFS45_UNAVAILABLE. ---- */

/* A CSV file as read. Only the library makes one, so later versions may add fields. */
typedef struct cfs45_table {
  size_t rows, joints;
  const char* const* joint_names;
  const double* time;     /* Null for a path. */
  const double* position; /* Row after row, like the next two, which are null unless the file has them. */
  const double* velocity;
  const double* acceleration;
  const int32_t* lines;        /* Of each row in the file, counted from 1. */
  const char* const* warnings; /* What was read as asked, but looks like a mistake. */
  size_t warning_count;
} cfs45_table;
void cfs45_table_destroy(const cfs45_table* table);

typedef struct cfs45_read_options {
  size_t size;
  int32_t degrees;  /* Not zero: angles are in degrees where the file names no unit. */
  int32_t reserved; /* Zero. */
} cfs45_read_options;
cfs45_code cfs45_read_options_init(cfs45_read_options* options, size_t size);

/* Any string may be null. */
typedef struct cfs45_urdf_options {
  size_t size;
  const char* base_link;
  const char* tip_link;
  const char* srdf;                 /* A file of link pairs not to check. */
  const char* joint_limits;         /* MoveIt's joint_limits.yaml. */
  const char* const* package_paths; /* Folders in which package:// is looked up. */
  size_t package_path_count;
  const char* const* ignored_links; /* Off the chain; nothing is checked against them or what lies beyond. */
  size_t ignored_link_count;
  /* For joints that no file gives one; -1 for none. They lower no limit that a file does give. */
  double default_max_velocity, default_max_acceleration, default_max_jerk;
  int32_t max_capsules_per_link;
  int32_t reserved; /* Zero. */
} cfs45_urdf_options;
cfs45_code cfs45_urdf_options_init(cfs45_urdf_options* options, size_t size);

/* `robot` may be null in these three. With one, columns come back in the order of its joints. */
cfs45_code cfs45_read_path(const char* file, const cfs45_robot* robot, const cfs45_read_options* options,
                           const cfs45_table** table, cfs45_status* status);
cfs45_code cfs45_read_samples(const char* file, const cfs45_robot* robot, const cfs45_read_options* options,
                              const cfs45_table** table, cfs45_status* status);
cfs45_code cfs45_read_scene(const char* file, const cfs45_robot* robot, cfs45_scene** scene, cfs45_status* status);
cfs45_code cfs45_read_urdf(const char* file, const cfs45_urdf_options* options, cfs45_robot** robot,
                           cfs45_status* status);
/* Writes the file whole or not at all. `joint_names` holds `name_count` names, and may be null with a count of 0. */
cfs45_code cfs45_write_samples(const char* file, const cfs45_trajectory* trajectory, double rate,
                               const char* const* joint_names, size_t name_count, cfs45_status* status);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* CFS45_H */
