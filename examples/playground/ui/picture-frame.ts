import { toImageData, type ImageInput } from 'proxflow';
import { element } from './element.js';

export interface PictureFrame {
  readonly element: HTMLElement;
  show(image: ImageInput, note?: string): void;
}

/** A canvas with a caption, for an image with values from 0 to 1. */
export function pictureFrame(title: string): PictureFrame {
  const canvas = element('canvas', { role: 'img', ariaLabel: title });
  const detail = element('span', { className: 'note' });
  return {
    element: element('figure', {}, canvas, element('figcaption', {}, `${title} `, detail)),
    show(image, note = '') {
      const pixels = toImageData(image);
      Object.assign(canvas, { width: pixels.width, height: pixels.height });
      canvas.getContext('2d')!.putImageData(pixels, 0, 0);
      detail.textContent = note;
    },
  };
}

export const gallery = (...frames: PictureFrame[]): HTMLElement =>
  element('div', { className: 'gallery' }, ...frames.map((frame) => frame.element));
