/** One instance of the kernel, and its memory. */
import { binary, portableKernel } from '#kernel';
import type * as Host from '../../kernel/host.ts';
import type * as Exports from '../../kernel/index.ts';
import { resourceError } from '../../terms/errors.ts';

export type Kernel = typeof Exports;
export type KernelHost = typeof Host;

const PAGE = 1 << 16;
export const FIRST_PAGES = 8;
/** Addresses are signed words. */
const MOST_PAGES = (1 << 15) - 1;

/** What emitted modules import. */
export interface Linkage {
  readonly kernel: Kernel;
  readonly env: { readonly memory: WebAssembly.Memory; readonly table: WebAssembly.Table };
}

export interface Instance {
  readonly kernel: Kernel;
  /** Undefined for the JavaScript form. */
  readonly linkage: Linkage | undefined;
  readonly buffer: ArrayBuffer;
  /** Gives the new buffer, after which views of the old one are empty. */
  grow(pages: number): ArrayBuffer;
}

let compiled: WebAssembly.Module | undefined;
/** A page reports each attempt that its policy forbids, so there is only one. */
let refusal: unknown;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  // The loop would take Node milliseconds at each start.
  if (globalThis.Buffer !== undefined) return globalThis.Buffer.from(base64, 'base64');
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function compile(): WebAssembly.Module {
  if (refusal !== undefined) throw refusal;
  try {
    return new WebAssembly.Module(decode(binary));
  } catch (error) {
    throw (refusal = error);
  }
}

function compiledInstance(host: KernelHost): Instance {
  compiled ??= compile();
  const memory = new WebAssembly.Memory({ initial: 1 });
  const env = { memory, table: new WebAssembly.Table({ element: 'anyfunc', initial: 1 }) };
  const kernel = new WebAssembly.Instance(compiled, { env, host }).exports as unknown as Kernel;
  return {
    kernel,
    linkage: { kernel, env },
    buffer: memory.buffer,
    grow(pages) {
      memory.grow(pages - memory.buffer.byteLength / PAGE);
      return memory.buffer;
    },
  };
}

function portableInstance(host: KernelHost): Instance {
  const kernel = portableKernel(host);
  let buffer = new ArrayBuffer(0);
  return {
    kernel,
    linkage: undefined,
    buffer,
    grow(pages) {
      const larger = new Int32Array((pages * PAGE) / 4);
      larger.set(new Int32Array(buffer));
      kernel.useBuffer((buffer = larger.buffer));
      return buffer;
    },
  };
}

/** A host may refuse WebAssembly, or the address space for its memory. Only an attempt tells. */
export function instantiate(host: KernelHost, form: 'compiled' | 'portable' | 'either'): Instance {
  if (form === 'portable') return portableInstance(host);
  try {
    return compiledInstance(host);
  } catch (cause) {
    if (form === 'either') return portableInstance(host);
    const { message } = cause as Error;
    throw new Error(`The tier compiled needs WebAssembly, which this host refuses: ${message}`, {
      cause,
    });
  }
}

/** Gives the new buffer. `bytes` is negative if it has passed what a word holds. */
export function enlarge(instance: Instance, bytes: number): ArrayBuffer {
  if (bytes < 0 || bytes > MOST_PAGES * PAGE)
    throw resourceError('memory', 'the 2 GB that an instance can address are full');
  try {
    return instance.grow(Math.min(Math.ceil((bytes * 1.5) / PAGE), MOST_PAGES));
  } catch {
    throw resourceError('memory', 'the system gives the instance no more memory');
  }
}
