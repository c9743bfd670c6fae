import { seededRandom } from 'proxflow';

/** Red, green and blue from 0 to 1, pixel by pixel. */
export interface Picture {
  data: Float64Array;
  shape: number[];
  channels: true;
}

const LONGEST_SIDE = 192;

function paint(height: number, width: number, colourAt: (row: number, column: number) => number[]): Picture {
  const data = new Float64Array(3 * height * width);
  for (let i = 0; i < height * width; i++) data.set(colourAt(Math.floor(i / width), i % width), 3 * i);
  return { data, shape: [height, width, 3], channels: true };
}

/** A sailing boat under hills at sunset. */
export function landscape(): Picture {
  return paint(144, LONGEST_SIDE, (y, x) => {
    const ridge = (level: number, size: number, phase: number) =>
      y > level + size * (Math.sin(x / 23 + phase) + 0.4 * Math.sin(x / 9 + 2 * phase));
    if (y >= 122 && y < 128 && Math.abs(x - 58) < 142 - y) return [0.5, 0.16, 0.14];
    if (y < 120 && x > 58 && x - 58 < 0.5 * (y - 80)) return [0.97, 0.95, 0.9];
    if (y < 120 && x < 56 && 56 - x < 0.45 * (y - 88)) return [0.9, 0.85, 0.78];
    if (y > 104)
      return y % 8 < 3 && Math.abs(x - 132) < 24 - (y - 104) / 2 ? [0.95, 0.75, 0.48] : [0.13, 0.36, 0.47];
    if (ridge(90, 6, 4)) return [0.16, 0.22, 0.36];
    if (ridge(70, 10, 1.6)) return [0.45, 0.35, 0.52];
    if (Math.hypot(x - 132, y - 42) < 18) return [1, 0.93, 0.7];
    return [0.88 + y / 800, 0.52 + y / 300, 0.46 + y / 900];
  });
}

/** A picture file, on white, and shrunk to a size that solves at once. */
export async function readPicture(file: Blob): Promise<Picture> {
  const bitmap = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.max(1, Math.round(scale * side)));
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.fillStyle = 'white';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  const { data } = context.getImageData(0, 0, width, height);
  return paint(height, width, (y, x) => [0, 1, 2].map((colour) => data[4 * (y * width + x) + colour] / 255));
}

export function withNoise(picture: Picture, deviation: number): Picture {
  const random = seededRandom(1);
  return { ...picture, data: picture.data.map((value) => value + deviation * random.normal()) };
}

/** The picture as a camera shaken sideways would see it, with reflecting edges; and the kernel of that blur. */
export function shaken(picture: Picture, length: number): { blurred: Picture; kernel: number[][] } {
  const [height, width] = picture.shape;
  const weights = new Array<number>(length).fill(1 / length);
  const reflect = (x: number): number =>
    x < 0 ? reflect(-1 - x) : x < width ? x : reflect(2 * width - 1 - x);
  const blurred = paint(height, width, (y, x) =>
    [0, 1, 2].map((colour) =>
      weights.reduce(
        (sum, weight, i) =>
          sum + weight * picture.data[3 * (y * width + reflect(x + i - (length >> 1))) + colour],
        0,
      ),
    ),
  );
  return { blurred, kernel: [weights] };
}
