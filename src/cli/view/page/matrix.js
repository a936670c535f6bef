// Just enough arithmetic to preview a gesture. What is saved is worked out by the library.

/** @typedef {number[]} Matrix [a, b, c, d, tx, ty] */
/** @typedef {number[]} Point [x, y] */
/** @typedef {number[]} Box [xmin, ymin, xmax, ymax] */
/** @typedef {{x: number, y: number, scaleX: number, scaleY: number, rotation: number, skew: number}} Parts */

export const DEGREE = Math.PI / 180;

/** @type {(matrix: Matrix, point: Point) => Point} */
export const apply = ([a, b, c, d, tx, ty], [x, y]) => [a * x + c * y + tx, b * x + d * y + ty];

/** @type {(...matrices: Matrix[]) => Matrix} the rightmost acts first */
export const product = (...matrices) =>
  matrices.reduce((m, [a, b, c, d, tx, ty]) => [
    m[0] * a + m[2] * b,
    m[1] * a + m[3] * b,
    m[0] * c + m[2] * d,
    m[1] * c + m[3] * d,
    ...apply(m, [tx, ty]),
  ]);

/** @type {(matrix: Matrix) => Matrix} not finite if it is singular */
export const inverse = ([a, b, c, d, tx, ty]) =>
  [d, -b, -c, a, c * ty - d * tx, b * tx - a * ty].map((term) => term / (a * d - b * c));

/** @type {(by: Point) => Matrix} */
export const translation = ([x, y]) => [1, 0, 0, 1, x, y];

/** @type {(matrix: Matrix, pivot: Point) => Matrix} */
export const about = (matrix, [x, y]) => product(translation([x, y]), matrix, translation([-x, -y]));

/** @type {(box: Box, fractions: Point) => Point} */
export const within = ([x0, y0, x1, y1], [across, down]) => [x0 + (x1 - x0) * across, y0 + (y1 - y0) * down];

/** @type {(box: Box) => Point[]} */
export const corners = ([x0, y0, x1, y1]) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

/** @type {(points: Point[]) => Box} */
export const hull = (points) =>
  [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => pick(...points.map((point) => point[axis]))));

/** @type {(parts: Parts) => Matrix} */
export function compose({ x, y, scaleX, scaleY, rotation, skew }) {
  const [across, down] = [rotation * DEGREE, (rotation + skew) * DEGREE];
  return [
    scaleX * Math.cos(across),
    scaleX * Math.sin(across),
    -scaleY * Math.sin(down),
    scaleY * Math.cos(down),
    x,
    y,
  ];
}

/** @type {(matrix: Matrix) => Parts} a mirror goes on the axis that needs the smaller turn */
export function decompose([a, b, c, d, x, y]) {
  const determinant = a * d - b * c;
  const mirror = determinant < 0 ? -1 : 1;
  const signX = mirror < 0 && a < 0 ? -1 : 1;
  return {
    x,
    y,
    scaleX: signX * Math.hypot(a, b),
    scaleY: signX * mirror * Math.hypot(c, d),
    rotation: (a || b ? Math.atan2(signX * b, signX * a) : Math.atan2(-c, d)) / DEGREE,
    skew: Math.atan2(-mirror * (a * c + b * d), Math.abs(determinant)) / DEGREE,
  };
}
