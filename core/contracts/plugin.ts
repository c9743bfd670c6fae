import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Workspace } from '../../kernels/workspace.js';
import type { Context } from './context.js';
import type { Instances, Kind, Subjects } from './kinds.js';
import type { TermProperties } from './term.js';

/** A plugin's name with its options. */
export interface SpecObject {
  readonly use: string;
  readonly [option: string]: unknown;
}

/** Names a plugin: by its name, as `{ use, ...options }`, or by its typed helper. */
export type Spec = string | SpecObject | { readonly definition: Definition };

/** A plugin as its author writes it. */
export interface PluginSource<K extends Kind, Input, Options> {
  /** Unique within its kind; in kebab case by convention. */
  readonly name: string;
  /** One line, for lists and the catalogue. */
  readonly summary?: string;
  /** Any Standard Schema, such as zod's. Without one the options arrive unchecked. */
  readonly options?: StandardSchemaV1<Input, Options>;
  readonly properties?: K extends 'prox' | 'smooth' ? TermProperties : Readonly<Record<string, unknown>>;
  /** Replaces the built-in of this name everywhere, and not only in the user's own specs. */
  readonly override?: boolean;
  create(options: Options, context: Context, subject: Subjects[K]): Instances[K];
}

/** A plugin as the container holds it. */
export interface Definition<K extends Kind = Kind> extends PluginSource<K, unknown, unknown> {
  readonly kind: K;
}

/** Makes specs of one plugin, with its definition attached so that it needs no registering. */
export interface Helper<K extends Kind, Input> {
  (...options: object extends Input ? [options?: Input] : [options: Input]): SpecObject;
  readonly definition: Definition<K>;
}

/** Makes a service's instance for one run. */
export type ServiceFactory<Instance> = (workspace: Workspace) => Instance;

/** Something that plugins share, such as the FFT. Binding `token` in a container replaces `fallback`. */
export interface Service<Instance> {
  readonly token: symbol;
  readonly fallback: ServiceFactory<Instance>;
}
