import { inner } from '../../numeric/small-matrix.ts';
import type { Carma } from './carma.ts';
import { CarmaFlow } from './flow.ts';

/** The kernel g(t) = b' exp(At) e (Brockwell and Lindner 2.12) at ascending times >= 0; at 0, its limit from the right. */
export function carmaKernel(model: Carma, times: Float64Array): Float64Array {
  const flow = new CarmaFlow(model, times[times.length - 1] || 1);
  const response = new Float64Array(model.a.length + 1);
  return times.map((time) => {
    flow.respond(time, response);
    return inner(model.b, response);
  });
}
