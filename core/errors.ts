/** The base of every error that proxflow raises on purpose. */
export class ProxflowError extends Error {
  override readonly name: string = 'ProxflowError';

  /** Compares names too, so that `instanceof` holds across workers and two installed copies. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    if (!(value instanceof Error && BRAND in value)) return false;
    return this === ProxflowError || NAMES.get(this) === value.name;
  }
}

/** Bad data or a bad option: a wrong shape, NaN, an unknown key, a problem too big for memory. */
export class InputError extends ProxflowError {
  override readonly name: string = 'InputError';
}

/** An unknown or duplicate name, a plugin that breaks its contract, or an algorithm that needs what a term lacks. */
export class PluginError extends ProxflowError {
  override readonly name: string = 'PluginError';
}

/** The iterates became non-finite, or the residual grew past 10¹⁰ times its start. */
export class DivergenceError extends ProxflowError {
  override readonly name: string = 'DivergenceError';

  constructor(
    message: string,
    readonly iteration: number,
  ) {
    super(message);
  }
}

const BRAND = Symbol.for('proxflow.error');
Object.defineProperty(ProxflowError.prototype, BRAND, { value: true });

// Spelled out because minifiers rename classes.
const NAMES = new Map<unknown, string>([
  [InputError, 'InputError'],
  [PluginError, 'PluginError'],
  [DivergenceError, 'DivergenceError'],
]);
