// He and Han's Douglas-Rachford splitting on the optimality conditions. Each block keeps a subgradient ξ; the
// primal step t and the dual step s (the penalty) have the fixed product β².
import { after, inTurn } from '../../../core/after.js';
import { splitInto } from '../../../core/arrays.js';
import type { Stage } from '../../../core/contracts/algorithm.js';
import { demand } from '../../../core/needs.js';
import { stage } from '../../../core/stage.js';
import { IMAGES, MOVES, type BlockState } from './state.js';

export interface NaturalResidual {
  /** eᵢ = xᵢ − P(xᵢ − t(ξᵢ + Aᵢ*pull)), and d = s(r − Σ Aᵢeᵢ) with the length α = φ/ψ. */
  readonly measure: Stage<BlockState>;
  /** w = x + tξ − ραe, x = prox_{tf}(w), ξ = (w − x)/t, y += ραd. */
  readonly move: Stage<BlockState>;
}

export function naturalResidual(
  state: BlockState,
  beta: number,
  relaxation: number,
  norm: number,
): NaturalResidual {
  const { blocks, context, pull, slots, communicator, measured } = state;
  const { vector, allocate } = context;
  blocks.forEach(({ fn, set }, i) => {
    demand(context, fn, `the function of blocks[${i}]`, ['any-prox']);
    if (set) demand(context, set, `the set of blocks[${i}]`, ['prox']);
  });
  const sizes = blocks.map(({ operator }) => operator.domain.size);
  const { subgradient } = context.slots({ subgradient: allocate(slots.current.x.length) });
  const subgradients = splitInto(subgradient, sizes);
  const error = allocate(subgradient.length);
  const errors = splitInto(error, sizes);
  // Σ Aᵢeᵢ and Σ‖eᵢ‖² travel in one message.
  const message = allocate(pull.length + 1);
  const [direction, image] = [message.subarray(0, pull.length), allocate(pull.length)];
  const length = { value: 0 };

  blocks.forEach(({ fn, operator }, i) => {
    if (fn.gradient) return fn.gradient(subgradients[i], slots.current.parts[i]);
    // At a solution ξ = −A*y, which is 0 at a cold start.
    operator.adjoint(subgradients[i], slots.current.y);
    vector.scale(subgradients[i], -1, subgradients[i]);
  });

  const measure = stage<BlockState>(({ penalty }) => {
    const { parts, residual } = slots.last;
    const step = beta ** 2 / penalty;
    message.fill(0);
    blocks.forEach(({ operator, set }, i) => {
      operator.adjoint(errors[i], pull);
      vector.combine(errors[i], step, errors[i], step, subgradients[i]);
      if (set) {
        vector.combine(errors[i], 1, parts[i], -1, errors[i]);
        set.prox!(errors[i], errors[i], 1);
        vector.combine(errors[i], 1, parts[i], -1, errors[i]);
      }
      operator.apply(image, errors[i]);
      vector.combine(direction, 1, direction, 1, image);
    });
    const squared = vector.dot(error, error);
    measured[MOVES] = squared / (step * norm) ** 2;
    message[pull.length] = squared / step;
    communicator.sum(message);
    vector.combine(direction, penalty, residual, -penalty, direction);
    const psi = message[pull.length] + vector.dot(direction, direction) / penalty;
    length.value = psi === 0 ? 1 : (message[pull.length] + vector.dot(residual, direction)) / psi;
  });

  const moveBlock = (i: number): unknown => {
    const { current, last } = slots;
    const step = beta ** 2 / state.penalty;
    const [x, shifted] = [current.parts[i], errors[i]];
    vector.combine(shifted, 1, last.parts[i], -relaxation * length.value, shifted);
    vector.combine(shifted, 1, shifted, step, subgradients[i]);
    return after(blocks[i].fn.prox!(x, shifted, step), () => {
      vector.combine(subgradients[i], 1 / step, shifted, -1 / step, x);
      blocks[i].operator.apply(current.images[i], x);
      measured[IMAGES] += vector.dot(current.images[i], current.images[i]);
    });
  };

  const move = stage<BlockState>(() => {
    vector.combine(slots.current.y, 1, slots.last.y, relaxation * length.value, direction);
    return inTurn(blocks.length, moveBlock);
  });
  return { measure, move };
}
