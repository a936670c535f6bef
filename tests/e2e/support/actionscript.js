// Makes the tags that hold scripts, in both generations of ActionScript.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { bytes, tag, u16, u32 } from "./movies.js";
import { ROOT } from "./project.js";

const TAG = { doAction: 12, fileAttributes: 69, doAbcUnnamed: 72, symbolClass: 76, doAbc: 82 };
const ACTION = { end: 0x00, getVariable: 0x1c, setMember: 0x4f, push: 0x96 };
const PUSH_TYPE = { string: 0, integer: 7 };
const USES_ACTIONSCRIPT_3 = 0x08;
const HEADER_SIZE = 8;
const LONG_TAG_LENGTH = 63;

function push(value) {
  const data =
    typeof value === "string" ? bytes([PUSH_TYPE.string], `${value}\0`) : bytes([PUSH_TYPE.integer], u32(value));
  return bytes([ACTION.push], u16(data.length), data);
}

/** Returns an ActionScript 2 frame script that assigns numbers to the properties of a child. */
export function assignScript(child, properties) {
  const statements = Object.entries(properties).map(([name, value]) =>
    bytes(push(child), [ACTION.getVariable], push(name), push(value), [ACTION.setMember]),
  );
  return tag(TAG.doAction, ...statements, [ACTION.end]);
}

/** Returns the code and the body of each tag in a compressed movie. */
function readTags(file) {
  const body = inflateSync(file.subarray(HEADER_SIZE));
  const stageBits = 5 + 4 * (body[0] >> 3);
  const rateAndCountSize = 4;
  const tags = [];
  for (let offset = Math.ceil(stageBits / 8) + rateAndCountSize; offset < body.length;) {
    const header = body.readUInt16LE(offset);
    offset += 2;
    let length = header & LONG_TAG_LENGTH;
    if (length === LONG_TAG_LENGTH) {
      length = body.readUInt32LE(offset);
      offset += 4;
    }
    tags.push({ code: header >> 6, body: body.subarray(offset, offset + length) });
    offset += length;
  }
  return tags;
}

/** Compiles a class of the `haxe` folder to ActionScript 3, and returns the tags with its bytecode. */
export function compileClass(name, folder) {
  const output = join(folder, `${name}.swf`);
  execFileSync("haxe", ["--class-path", join(ROOT, "tests/e2e/haxe"), "--swf", output, name]);
  const isBytecode = ({ code }) => code === TAG.doAbc || code === TAG.doAbcUnnamed;
  const scripts = readTags(readFileSync(output)).filter(isBytecode);
  return bytes(...scripts.map(({ code, body }) => tag(code, body)));
}

/** The first tag of a movie that uses ActionScript 3. */
export const usesActionScript3 = () => tag(TAG.fileAttributes, u32(USES_ACTIONSCRIPT_3));
export const bindClass = (id, name) => tag(TAG.symbolClass, u16(1, id), `${name}\0`);
