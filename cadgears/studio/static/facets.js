// Makes a mesh look like a machined part: smooth faces, with a line along each sharp edge.

const CREASE = Math.cos(0.55); // faces that meet at more than about 32 degrees have a sharp edge

/** Returns each face's unit normal, and its angle at each corner. */
function measured(points, faces) {
  const normals = new Float32Array(faces.length), angles = new Float32Array(faces.length);
  for (let k = 0; k < faces.length; k++) {
    const first = k - (k % 3);
    const a = 3 * faces[k], b = 3 * faces[first + ((k + 1) % 3)], c = 3 * faces[first + ((k + 2) % 3)];
    const ux = points[b] - points[a], uy = points[b + 1] - points[a + 1], uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a], vy = points[c + 1] - points[a + 1], vz = points[c + 2] - points[a + 2];
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const size = Math.sqrt(x * x + y * y + z * z);
    angles[k] = Math.atan2(size, ux * vx + uy * vy + uz * vz);
    if (k === first && size) normals.set([x / size, y / size, z / size], first);
  }
  return { normals, angles };
}

/** Returns a position and a normal for each corner of each face, and both ends of each edge. */
export function facets({ points, faces }) {
  const { normals, angles } = measured(points, faces);
  const round = Array.from({ length: points.length / 3 }, () => []);
  faces.forEach((point, corner) => round[point].push(corner));
  const position = new Float32Array(3 * faces.length), normal = new Float32Array(3 * faces.length);
  const edges = [];
  faces.forEach((point, corner) => {
    const a = corner - (corner % 3), next = faces[a + ((corner + 1) % 3)];
    for (const other of round[point]) {
      const b = other - (other % 3);
      const cos = normals[a] * normals[b] + normals[a + 1] * normals[b + 1] + normals[a + 2] * normals[b + 2];
      if (cos > CREASE) {
        for (let axis = 0; axis < 3; axis++) normal[3 * corner + axis] += angles[other] * normals[b + axis];
      } else if (point < next && faces[b + ((other + 2) % 3)] === next) {
        edges.push(...points.subarray(3 * point, 3 * point + 3), ...points.subarray(3 * next, 3 * next + 3));
      }
    }
    position.set(points.subarray(3 * point, 3 * point + 3), 3 * corner);
  });
  return { position, normal, edges: new Float32Array(edges) };
}
