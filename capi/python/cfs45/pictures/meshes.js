// Triangle meshes in the form that Plotly takes.

const SIDES = 18;
const CAP_RINGS = 5;

const cross = (u, v) => [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
const scaled = (v, factor) => v.map((value) => value * factor);

class Mesh {
  x = [];
  y = [];
  z = [];
  i = [];
  j = [];
  k = [];

  // A pose is a center and a rotation, row by row.
  addPoint([x, y, z], [center, r]) {
    this.x.push(center[0] + r[0] * x + r[1] * y + r[2] * z);
    this.y.push(center[1] + r[3] * x + r[4] * y + r[5] * z);
    this.z.push(center[2] + r[6] * x + r[7] * y + r[8] * z);
  }

  addQuad(a, b, c, d) {
    this.i.push(a, a);
    this.j.push(b, c);
    this.k.push(c, d);
  }

  // Turns an outline of [radius, z] about the z axis.
  addTurned(outline, pose) {
    outline.forEach(([radius, z], ring) => {
      const first = this.x.length;
      for (let side = 0; side < SIDES; side++) {
        const angle = (2 * Math.PI * side) / SIDES;
        this.addPoint([radius * Math.cos(angle), radius * Math.sin(angle), z], pose);
        const [here, next] = [first + side, first + ((side + 1) % SIDES)];
        if (ring > 0) this.addQuad(here - SIDES, next - SIDES, next, here);
      }
    });
  }

  addCapsule(radius, length, pose) {
    const cap = Array.from({ length: CAP_RINGS + 1 }, (_, ring) => {
      const angle = (Math.PI / 2) * (ring / CAP_RINGS);
      return [radius * Math.cos(angle), length / 2 + radius * Math.sin(angle)];
    });
    this.addTurned([...cap.map(([r, z]) => [r, -z]).reverse(), ...cap.slice(length > 0 ? 0 : 1)], pose);
  }

  // Each face has corners of its own, so that it is lit flat.
  addBox(size, pose) {
    for (let axis = 0; axis < 3; axis++) {
      for (const side of [-1, 1]) {
        const first = this.x.length;
        for (const [u, v] of [
          [-1, -1],
          [1, -1],
          [1, 1],
          [-1, 1],
        ]) {
          const signs = [side, side * u, v];
          this.addPoint(
            size.map((edge, index) => (edge / 2) * signs[(index + 3 - axis) % 3]),
            pose,
          );
        }
        this.addQuad(first, first + 1, first + 2, first + 3);
      }
    }
  }

  // A hull gets only its points, spread a little so that a flat one has a volume. Plotly finds the faces.
  addShape({ kind, size, radius, length, points }, pose) {
    const end = length / 2;
    if (kind === "box") this.addBox(size, pose);
    if (kind === "sphere" || kind === "capsule") this.addCapsule(radius, length, pose);
    if (kind === "cylinder") {
      for (const [from, to] of [
        [
          [0, -end],
          [radius, -end],
        ],
        [
          [radius, -end],
          [radius, end],
        ],
        [
          [radius, end],
          [0, end],
        ],
      ]) {
        this.addTurned([from, to], pose);
      }
    }
    for (const point of kind === "hull" ? points : []) {
      for (let axis = -1; axis < 3; axis++) {
        this.addPoint(
          point.map((value, index) => value + (index === axis ? 5e-4 : 0)),
          pose,
        );
      }
    }
  }
}

// Capsules are rows of both ends and the radius.
function armMesh(capsules) {
  const mesh = new Mesh();
  for (const row of capsules) {
    const along = [0, 1, 2].map((axis) => row[axis + 3] - row[axis]);
    const length = Math.hypot(...along);
    const z = length > 0 ? scaled(along, 1 / length) : [0, 0, 1];
    const across = cross(z, Math.abs(z[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]);
    const x = scaled(across, 1 / Math.hypot(...across));
    const y = cross(z, x);
    const center = along.map((value, axis) => row[axis] + value / 2);
    mesh.addCapsule(row[6], length, [center, [0, 1, 2].flatMap((axis) => [x[axis], y[axis], z[axis]])]);
  }
  return mesh;
}
