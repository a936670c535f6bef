// Just enough arithmetic to preview a gesture. What is saved is worked out by the library.

/** @typedef {number[]} Matrix [a, b, c, d, tx, ty] */
/** @typedef {number[]} Point [x, y] */
/** @typedef {number[]} Box [xmin, ymin, xmax, ymax] */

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

/**
 * Returns a clockwise rotation about the origin.
 * @param {number} degrees
 * @returns {Matrix}
 */
export function rotation(degrees) {
  const cos = Math.cos(degrees * DEGREE);
  const sin = Math.sin(degrees * DEGREE);
  return [cos, sin, -sin, cos, 0, 0];
}
