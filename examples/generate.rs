//! A move planned from Rust over the C ABI, with no crates:
//!
//!     rustc --edition 2021 -L "$(pkg-config --variable=libdir cfs45)" generate.rs

use std::ffi::{c_void, CStr};
use std::os::raw::c_char;
use std::ptr::{null, null_mut};

/// Both `cfs45_state` and `cfs45_state_out`.
#[repr(C)]
struct State<Pointer> {
    joints: usize,
    position: Pointer,
    velocity: Pointer,
    acceleration: Pointer,
}

#[repr(C)]
struct Limits {
    joints: usize,
    max_velocity: *const f64,
    max_acceleration: *const f64,
    max_jerk: *const f64,
    optional: [*const f64; 4],
}

#[repr(C)]
struct Status {
    code: i32,
    places: [i32; 6],
    message: [c_char; 996],
}

#[link(name = "cfs45")]
extern "C" {
    fn cfs45_trajectory_create(joints: usize, trajectory: *mut *mut c_void, status: *mut Status) -> i32;
    fn cfs45_trajectory_destroy(trajectory: *mut c_void);
    fn cfs45_trajectory_duration(trajectory: *const c_void) -> f64;
    fn cfs45_trajectory_at(trajectory: *const c_void, time: f64, state: &State<*mut f64>, status: *mut Status) -> i32;
    fn cfs45_generate(
        start: &State<*const f64>,
        target: &State<*const f64>,
        limits: &Limits,
        trajectory: *mut c_void,
        options: *const c_void,
        status: *mut Status,
    ) -> i32;
}

/// Gives a call its status, and turns a failure into its message.
fn checked(call: impl FnOnce(*mut Status) -> i32) -> Result<(), String> {
    let mut status = Status { code: 0, places: [-1; 6], message: [0; 996] };
    if call(&mut status) >= 0 {
        return Ok(());
    }
    Err(unsafe { CStr::from_ptr(status.message.as_ptr()) }.to_string_lossy().into_owned())
}

struct Trajectory<const N: usize>(*mut c_void);

impl<const N: usize> Trajectory<N> {
    /// From rest to rest, with the same limits on every joint.
    fn generate(
        start: &[f64; N],
        target: &[f64; N],
        velocity: f64,
        acceleration: f64,
        jerk: f64,
    ) -> Result<Self, String> {
        let at_rest = |p: &[f64; N]| State { joints: N, position: p.as_ptr(), velocity: null(), acceleration: null() };
        let bounds = [[velocity; N], [acceleration; N], [jerk; N]];
        let limits = Limits {
            joints: N,
            max_velocity: bounds[0].as_ptr(),
            max_acceleration: bounds[1].as_ptr(),
            max_jerk: bounds[2].as_ptr(),
            optional: [null(); 4],
        };
        let mut made = Self(null_mut());
        checked(|status| unsafe { cfs45_trajectory_create(N, &mut made.0, status) })?;
        checked(|status| unsafe {
            cfs45_generate(&at_rest(start), &at_rest(target), &limits, made.0, null(), status)
        })?;
        Ok(made)
    }

    fn duration(&self) -> f64 {
        unsafe { cfs45_trajectory_duration(self.0) }
    }

    fn position(&self, time: f64) -> Result<[f64; N], String> {
        let mut position = [0.0; N];
        let out = State { joints: N, position: position.as_mut_ptr(), velocity: null_mut(), acceleration: null_mut() };
        checked(|status| unsafe { cfs45_trajectory_at(self.0, time, &out, status) })?;
        Ok(position)
    }
}

impl<const N: usize> Drop for Trajectory<N> {
    fn drop(&mut self) {
        unsafe { cfs45_trajectory_destroy(self.0) }
    }
}

fn main() -> Result<(), String> {
    let goal = [1.0, -0.5, 0.25];
    let trajectory = Trajectory::generate(&[0.0; 3], &goal, 3.14, 20.0, 500.0)?;
    let duration = trajectory.duration();
    println!("{duration:.3} s, half way at {:?}", trajectory.position(duration / 2.0)?);
    assert_eq!(trajectory.position(duration)?, goal);

    let refusal = Trajectory::generate(&[0.0; 3], &goal, -1.0, 20.0, 500.0).err();
    println!("with a negative limit: {}", refusal.ok_or("it was accepted")?);
    Ok(())
}
