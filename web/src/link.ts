// A link holds a work after `#v1:`, as JSON in gzip in base 64. A browser sends that part to no server.

import { fromUint8Array, toUint8Array } from "js-base64";
import { compress, expand } from "./gzip";
import { type Work, readWork } from "./work";

const MARK = "#v1:";
const MAX_BYTES = 4 << 20;

export async function linkTo(work: Work): Promise<string> {
  const urlSafe = true;
  return location.href.replace(/#.*/, "") + MARK + fromUint8Array(await compress(JSON.stringify(work)), urlSafe);
}

export function isLink(hash: string): boolean {
  return /^#v\d+:/.test(hash);
}

/** Fails if the link is damaged, too large, or of a later version. */
export async function readLink(hash: string): Promise<Work> {
  if (!hash.startsWith(MARK)) throw new Error("unknown version");
  const json = new TextDecoder().decode(await expand(toUint8Array(hash.slice(MARK.length)), MAX_BYTES));
  return readWork(JSON.parse(json));
}
