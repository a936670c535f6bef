// Movies with stops, gotos and masks, which several players must show alike.

import { label, movie, place, shape, show, sprite } from "./movies.js";

const TAG = { doAction: 12, placeObject2: 26, removeObject2: 28 };
const PLACE_FLAG = { character: 0x02, ratio: 0x10, clipDepth: 0x40 };
const ACTION = { end: 0, play: 0x06, stop: 0x07, gotoFrame: 0x81, gotoLabel: 0x8c };

const u16 = (value) => [value & 0xff, value >> 8];
const shortTag = (code, ...body) => Buffer.from([...u16((code << 6) | body.length), ...body]);
const script = (...actions) => shortTag(TAG.doAction, ...actions, ACTION.end);
const remove = (depth) => shortTag(TAG.removeObject2, ...u16(depth));

/** Places the character `id` with one more field of 16 bits. */
const placeWith = (depth, id, flag, value) =>
  shortTag(TAG.placeObject2, PLACE_FLAG.character | flag, ...u16(depth), ...u16(id), ...u16(value));

function goto(target) {
  if (typeof target === "number") return [ACTION.gotoFrame, ...u16(2), ...u16(target - 1)];
  return [ACTION.gotoLabel, ...u16(target.length + 1), ...Buffer.from(target), 0];
}

const stop = script(ACTION.stop);
const play = script(ACTION.play);
const gotoAndStop = (target) => script(...goto(target));
const gotoAndPlay = (target) => script(...goto(target), ACTION.play);

const SQUARE = 1;
const CLOCK = 2;
const FIRST_CLIP = 3;
const SQUARE_SIZE = 20;
const CLOCK_DEPTH = 2;

/** Returns frames on which a square moves to the right. `tagsByFrame` adds other tags to them. */
function frames(count, y, tagsByFrame = {}) {
  return Array.from({ length: count }, (_, index) => [
    place(1, { id: index === 0 ? SQUARE : undefined, x: 2 * SQUARE_SIZE * index, y }),
    ...(tagsByFrame[index + 1] ?? []),
    show(),
  ]).flat();
}

const clock = (ratio = 0) => placeWith(CLOCK_DEPTH, CLOCK, PLACE_FLAG.ratio, ratio);
const newClock = (ratio) => Buffer.concat([remove(CLOCK_DEPTH), clock(ratio)]);

/** The tags of some clips, by frame. Each has a clock, which is a child that shows its own age. */
const CLIPS = [
  // Loops that keep the clock, create it again, keep another one like it, and lose it on the last frame.
  { 1: [clock()], 2: [label("walk")], 5: [gotoAndPlay("Walk")] },
  { 3: [clock()], 6: [gotoAndPlay(2)] },
  { 1: [clock()], 3: [newClock(0)], 5: [gotoAndPlay(2)] },
  { 1: [clock()], 5: [newClock(4), gotoAndPlay(2)] },
  // Jumps forward that keep the clock, and that pass its removal.
  { 1: [clock()], 3: [gotoAndStop(7)] },
  { 1: [clock()], 3: [gotoAndPlay(6)], 4: [newClock(0)] },
  // Chains of scripts.
  { 1: [gotoAndPlay(4)], 2: [clock()], 4: [gotoAndStop(6)], 6: [play] },
  { 1: [clock()], 3: [gotoAndPlay(7)], 7: [stop] },
  // A number past the end, the frame of the script itself, and labels that do not exist.
  { 1: [clock()], 3: [gotoAndPlay(99)], 8: [stop] },
  { 1: [clock()], 2: [gotoAndPlay(2)], 4: [gotoAndStop(4)] },
  { 1: [clock()], 2: [gotoAndPlay("missing")], 4: [gotoAndStop("missing")] },
];

export const JUMPS = movie(
  shape(SQUARE, [200, 30, 30], SQUARE_SIZE),
  sprite(CLOCK, ...frames(23, SQUARE_SIZE)),
  ...CLIPS.map((tags, index) => sprite(FIRST_CLIP + index, ...frames(8, 0, tags))),
  ...CLIPS.map((_, index) => place(index + 1, { id: FIRST_CLIP + index, y: 45 * index })),
  show(),
);

/** A character that stands still, walks in a loop after a first step, and walks on after an attack. */
export const CHARACTER = movie(
  shape(SQUARE, [200, 30, 30], SQUARE_SIZE),
  ...frames(8, 0, {
    1: [stop],
    2: [label("walk")],
    5: [gotoAndPlay(3)],
    6: [label("attack")],
    8: [gotoAndPlay("walk")],
  }),
);

/** A square under a mask, which is a clip that is empty on every other frame. */
export const EMPTY_MASK = movie(
  shape(1, [200, 30, 30], 300),
  shape(2, [0, 0, 0]),
  sprite(3, show(), place(1, { id: 2 }), show()),
  placeWith(1, 3, PLACE_FLAG.clipDepth, 2),
  place(2, { id: 1 }),
  show(),
);
