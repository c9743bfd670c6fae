// Images in and out: the array forms of every problem, a canvas's ImageData, and the events that hold an image.
import { isList, readArray, spaceOfArray } from '../../core/arrays.js';
import type { ArrayInput, Numbers, ShapedArray, Space } from '../../core/contracts/arrays.js';
import type { Context, ResidentArray } from '../../core/contracts/context.js';
import type { IterateEvent } from '../../core/contracts/events.js';
import type { PosedProblem } from '../../core/contracts/problem.js';
import { InputError } from '../../core/errors.js';
import { option, type z } from '../../core/schema.js';
import { spaceOf, spaceText } from '../../core/space.js';

/** The fields of a canvas's `ImageData`: red, green, blue and alpha from 0 to 255, pixel by pixel. */
export interface ImageDataLike {
  readonly data: Numbers;
  readonly width: number;
  readonly height: number;
}

/** The DOM's `ImageData` in a program that has the DOM's types, so that `putImageData` accepts it. */
export type CanvasImage = typeof globalThis extends { ImageData: { prototype: infer Native } }
  ? Native
  : ImageDataLike & { readonly data: Uint8ClampedArray };

/** A signal, image or volume: an array, an `ImageData`, or an event of an image problem. */
export type ImageInput = ArrayInput | ImageDataLike | Pick<IterateEvent, 'x' | 'shape' | 'channels'>;

export interface ImageFields {
  /** x as a picture with the input's alpha; present when the input was an `ImageData`. */
  readonly imageData?: CanvasImage;
}

export interface Image extends ResidentArray {
  /** The opacity of each pixel of an `ImageData`. */
  readonly alpha?: Uint8ClampedArray;
}

export const imageOption = (description: string): z.ZodType<ImageInput, ImageInput> =>
  option.array('image').describe(description);

function isImageData(input: ImageInput): input is ImageDataLike {
  const { data, width, shape } = Object(input) as Partial<ImageDataLike & ShapedArray>;
  return isList(data) && width !== undefined && shape === undefined;
}

type Allocate = (length: number) => Float64Array;

function fromImageData({ data, width, height }: ImageDataLike, name: string, allocate: Allocate): Image {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0))
    throw new InputError(`${name} is empty or malformed: its width is ${width} and its height ${height}.`);
  const pixels = width * height;
  if (data.length !== 4 * pixels) {
    throw new InputError(
      `${name} has ${data.length} values, but ${width} × ${height} RGBA pixels need ${4 * pixels}. Give other layouts as { data, shape }.`,
    );
  }
  if (!['Uint8ClampedArray', 'Uint8Array'].includes((data as Uint8Array)[Symbol.toStringTag])) {
    throw new InputError(
      `${name}.data must be a Uint8ClampedArray or a Uint8Array. Give other numbers as { data, shape }.`,
    );
  }
  const [colours, alpha] = [allocate(3 * pixels), new Uint8ClampedArray(pixels)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    for (let colour = 0; colour < 3; colour++) colours[3 * pixel + colour] = data[4 * pixel + colour] / 255;
    alpha[pixel] = data[4 * pixel + 3];
  }
  return { data: colours, space: spaceOf([height, width, 3], { channels: true }), alpha };
}

/** A checked, real, row-major copy. An `ImageData` becomes height × width × 3 values from 0 to 1. */
export function copyImage(
  input: ImageInput,
  name: string,
  allocate: Allocate = (length) => new Float64Array(length),
): Image {
  if (isImageData(input)) return fromImageData(input, name, allocate);
  const { x } = Object(input) as Partial<IterateEvent>;
  const array = (x ? { ...input, data: x } : input) as ArrayInput;
  const space = spaceOfArray(array, name);
  if (space.complex) throw new InputError(`${name} is complex, but must be real. Take its magnitudes.`);
  const data = allocate(space.size);
  readArray(data, array, name);
  return { data, space };
}

/** Reads a problem's image into the run's memory. */
export function readImage(input: ImageInput, name: string, context: Context): Image {
  try {
    return copyImage(input, name, (length) => context.workspace.allocate(length, { zeroed: false }));
  } catch (error) {
    throw error instanceof InputError ? context.invalid(error.message) : error;
  }
}

/** An array that has been read, in the form that a plugin's options take. */
export const shaped = ({ data, space }: ResidentArray): ShapedArray => ({ data, ...space });

function render(x: Float64Array, space: Space, alpha: Numbers | undefined): CanvasImage {
  const [height, width, colours = 1] = space.shape;
  if (width === undefined || space.shape.length > 3 || (colours !== 1 && colours !== 3)) {
    throw new InputError(
      `toImageData: the image is ${spaceText(space)}, but must be height × width, or height × width × 3.`,
    );
  }
  const data = new Uint8ClampedArray(4 * width * height);
  const stride = colours === 3 ? 1 : 0;
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let colour = 0; colour < 3; colour++)
      data[4 * pixel + colour] = 255 * x[colours * pixel + stride * colour];
    data[4 * pixel + 3] = alpha ? alpha[pixel] : 255;
  }
  const { ImageData: Native } = globalThis as { ImageData?: new (...parts: unknown[]) => unknown };
  return (Native ? new Native(data, width, height) : { data, width, height }) as CanvasImage;
}

/**
 * A grey or RGB image with values from 0 to 1 as an `ImageData`, or as its three fields where there is no
 * such class. Values outside that range are clipped.
 *
 * @example canvas.getContext('2d').putImageData(toImageData(await tvDenoise({ image, lambda: 0.1 }).solve()), 0, 0);
 */
export function toImageData(image: ImageInput): CanvasImage {
  const { data, space, alpha } = copyImage(image, 'toImageData: image');
  return render(data, space, alpha);
}

/** What every image problem shares: its tolerance, and an `ImageData` out for an `ImageData` in. */
export function imageDefaults({
  space,
  alpha,
}: Omit<Image, 'data'>): Pick<PosedProblem, 'tolerance' | 'present'> {
  return { tolerance: 1e-4, present: alpha && ((x) => ({ imageData: render(x, space, alpha) })) };
}
