/** Each blob has one handle, by which the host can pass it back. */
import type { Blob } from '../terms/types.ts';
import { Handle } from './values.ts';

const blobs = new WeakMap<Handle, Blob>();
const handles = new WeakMap<Blob, Handle>();

export function handleFor(blob: Blob): Handle {
  let handle = handles.get(blob);
  if (handle === undefined) {
    handles.set(blob, (handle = new Handle(blob.type)));
    blobs.set(handle, blob);
  }
  return handle;
}

export function blobOf(handle: Handle): Blob | undefined {
  return blobs.get(handle);
}
