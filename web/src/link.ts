// A link holds a work after `#v1:`, as JSON in gzip in base 64. A browser sends that part to no server.

import { fromUint8Array, toUint8Array } from "js-base64";
import { compress, expand } from "./gzip";
import { type Work, readWork } from "./work";

const MARK = "#v1:";
const MAX_BYTES = 4 << 20;

/** A link holds an exercise, and not how far its sender has got. */
export async function linkTo(work: Work): Promise<string> {
  const [json, urlSafe] = [JSON.stringify({ ...work, answer: undefined }), true];
  return location.href.replace(/#.*/, "") + MARK + fromUint8Array(await compress(json), urlSafe);
}

/** Whether it is the beginning of one, at least. */
export function isLink(hash: string): boolean {
  return /^#v(\d|$)/.test(hash);
}

/** Fails with a message for the user. Mail may have escaped a link, broken its line or added a full stop. */
export async function readLink(hash: string): Promise<Work> {
  if (Number(/\d+/.exec(hash)?.[0]) > 1) throw new Error("This link is from a later version of the playground.");
  try {
    const bytes = toUint8Array(decodeURIComponent(hash).slice(MARK.length).replace(/[^\w-]/g, ""));
    return readWork(JSON.parse(new TextDecoder().decode(await expand(bytes, MAX_BYTES))));
  } catch {
    throw new Error("This link is damaged or too large. It may have been cut short.");
  }
}
