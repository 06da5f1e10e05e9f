import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { leastSquares } from '../../../src-engine/numeric/least-squares.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const random = createStream('least squares');
const noise = () => random.fillNormal(new Float64Array(50));
const columns = [new Float64Array(50).fill(1), noise(), noise().map((x) => 1e4 * x)];
const response = noise();

test('weighted coefficients agree with a QR solution', () => {
  const weights = noise().map(Math.exp);
  const weigh = (column: Float64Array) => Array.from(column, (x, row) => x * Math.sqrt(weights[row]));
  const expected = solve(new Matrix(columns.map(weigh)).transpose(), Matrix.columnVector(weigh(response)));
  const { coefficients } = leastSquares(columns, response, weights);
  coefficients.forEach((coefficient, i) => expect(coefficient / expected.get(i, 0)).toBeCloseTo(1, 9));
});

test('empty and repeated columns drop out', () => {
  const plain = leastSquares(columns, response).coefficients;
  const padded = leastSquares([...columns, new Float64Array(50), columns[1]], response).coefficients;
  [...plain, 0, 0].forEach((coefficient, i) => expect(padded[i]).toBeCloseTo(coefficient, 12));
});
