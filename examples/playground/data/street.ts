const HOUSES = [
  { left: 2, right: 19, roof: 12, shade: 0.5 },
  { left: 19, right: 34, roof: 5, shade: 0.36 },
  { left: 37, right: 49, roof: 16, shade: 0.56 },
  { left: 49, right: 63, roof: 9, shade: 0.43 },
];

function backdrop(y: number, x: number): number {
  if (y >= 34) return y === 41 && x % 10 < 5 ? 0.7 : 0.3;
  if (y >= 31) return 0.62;
  const house = HOUSES.find(({ left, right, roof }) => x >= left && x < right && y >= roof);
  if (!house) return 0.78 + y / 300;
  const isWindow =
    (x - house.left) % 5 >= 2 && (x - house.left) % 5 < 4 && (y - house.roof) % 6 >= 3 && y < 28;
  return isWindow ? 0.8 : house.shade;
}

/** The shade of whatever moves over a pixel at a time from 0 to 1. */
function mover(y: number, x: number, time: number): number | undefined {
  const isCar = (centre: number, top: number) =>
    y >= top && y < top + 6 && Math.abs(x - centre) < (y < top + 2 ? 3 : 6);
  if (isCar(76 * ((time + 0.3) % 1) - 6, 41)) return 0.95;
  if (isCar(70 - 76 * ((time + 0.25) % 1), 33)) return 0.02;
  if (Math.hypot(x - (72 * ((time + 0.6) % 1) - 4), y - 10 - 5 * Math.sin(2 * Math.PI * time)) < 3)
    return 0.08;
  return undefined;
}

/** A grey video, frames × height × width, of two cars and a balloon in a street whose light changes. */
export function street(frames = 32) {
  const [height, width] = [48, 64];
  const data = Float64Array.from({ length: frames * height * width }, (_, i) => {
    const [time, y, x] = [
      Math.floor(i / (height * width)) / frames,
      Math.floor(i / width) % height,
      i % width,
    ];
    return mover(y, x, time) ?? backdrop(y, x) * (1 + 0.06 * Math.sin(2 * Math.PI * time));
  });
  return { data, shape: [frames, height, width] };
}
