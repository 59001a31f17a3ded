/** No function makes a string longer than `max_allowed_packet`: it gives NULL and a warning, before allocating one. */

import { constants } from 'node:buffer';
import { resultTooLarge } from '../../../core/errors/functions.ts';
import { LARGE_ALLOCATION, requireHeap } from '../../../core/heap.ts';
import type { BoundCall, CallSite } from '../define.ts';

export function fitsPacket({ name, session }: CallSite, bytes: number): boolean {
  const limit = Math.min(session.variables.max_allowed_packet, constants.MAX_STRING_LENGTH);
  if (bytes > limit) {
    session.warn(resultTooLarge(name, limit));
    return false;
  }
  if (bytes >= LARGE_ALLOCATION) {
    requireHeap(bytes);
    session.fiber.spend(bytes);
  }
  return true;
}

/** The bytes that text takes in the call's result. */
export const sizeOf = (text: string, { type }: BoundCall): number => type.collation.charset.byteLength(text);

/** Null when the result would not fit. Its bytes are only counted when it comes close. */
export function joinWithin(parts: readonly string[], separator: string, call: BoundCall): string | null {
  const separators = Math.max(parts.length - 1, 0);
  let units = separators * separator.length;
  for (const part of parts) units += part.length;
  if (units * call.type.collation.charset.maxBytesPerCharacter > call.session.variables.max_allowed_packet) {
    const bytes = parts.reduce((total, part) => total + sizeOf(part, call), separators * sizeOf(separator, call));
    if (!fitsPacket(call, bytes)) return null;
  } else if (!fitsPacket(call, units)) return null;
  return parts.join(separator);
}
