// The data that `Document` takes and gives. The names are those of the Rust library's serde forms.
// Lengths are pixels, angles are degrees clockwise, and frames count from 1.

/** @typedef {Uint8Array | ArrayBuffer} Bytes The contents of a file. */
/** @typedef {[x: number, y: number]} Point */
/** @typedef {[xmin: number, ymin: number, xmax: number, ymax: number]} Box */
/** @typedef {[a: number, b: number, c: number, d: number, tx: number, ty: number]} Matrix */
/** @typedef {{path: string, frame: number | string}} Hold A nested clip that is held on a frame or a label. */

/**
 * @typedef {object} OpenOptions
 * @property {string} [name] The movie's file name, for messages.
 * @property {Record<string, Bytes | (() => Bytes)>} [files] Imported movies, Scaleform's external images, and TrueType
 *   or OpenType fonts, by names such as `fonts/english.swf`. A function is called only if its file is needed.
 * @property {boolean} [force] Whether `bytes` gives the file of a damaged movie, instead of an error.
 */

/**
 * @typedef {object} Info
 * @property {?Box} stage The stage.
 * @property {number} frame_rate Frames per second.
 * @property {number} frames How many frames the main timeline has.
 * @property {boolean} is_wrapped Whether the movie was inside another file, such as a projector. It is saved without it.
 * @property {string} output_name A name for the edited file, such as `hud-edited.swf`.
 * @property {string[]} damage The places where the file is damaged.
 * @property {string[]} warnings The imports and fonts that were given but cannot be read.
 */

/**
 * @typedef {object} Moment Which frame each timeline is on.
 * @property {?(number | string)} [frame] A frame or a label of the root. The default is the first that has the object.
 * @property {Hold[]} [holds] Clips to hold on a frame.
 * @property {boolean} [stops] Whether each timeline stops at a frame that calls `stop()`.
 * @property {boolean} [reveal] Whether each clip is held on the frame where it shows best.
 */

/**
 * @typedef {object} Properties A matrix as `swfgeom tree` prints it.
 * @property {number} x
 * @property {number} y
 * @property {number} scale_x 1 is the symbol's own size.
 * @property {number} scale_y It is negative for a mirrored object.
 * @property {number} rotation
 * @property {number} skew
 */

/**
 * @typedef {object} DisplayObject One object of a scene.
 * @property {string} path The path that means this object on any frame.
 * @property {?string} step The last step of the path. The root has none.
 * @property {?string} name Its instance name.
 * @property {?number} parent The index of its parent in the scene's objects. The root has none.
 * @property {?number} id Its character id.
 * @property {string} kind What it is, such as `sprite`, `shape` or `button`.
 * @property {string} symbol Its symbol in words, such as `sprite 12 (HealthBar)`.
 * @property {?string} symbol_name The export name or class name of its symbol.
 * @property {?number} frame The frame that a sprite is on, or the state of a button.
 * @property {number} frames How many frames its symbol has.
 * @property {{frame: number, name: string}[]} labels The frame labels of its symbol.
 * @property {Matrix} local Its matrix in its parent's coordinates.
 * @property {Matrix} world Its matrix in the root's coordinates.
 * @property {Properties} local_properties
 * @property {Properties} world_properties
 * @property {?Box} bounds Its box in the root's coordinates, unless it is empty.
 * @property {?Box} visible_bounds The box of what shows of it, unless nothing does.
 * @property {?Box} own_bounds Its box in its own coordinates, unless it is empty.
 * @property {number} alpha Its own opacity, from 0 to 1.
 * @property {boolean} is_drawn Whether it is visible, not fully transparent, and not part of a mask.
 * @property {boolean} is_mask
 * @property {string[]} filters The names of its filters.
 */

/**
 * @typedef {object} Scene Every object on one frame.
 * @property {number} frame The frame of the root.
 * @property {Hold[]} holds The clips that are held on a frame.
 * @property {?Box} stage The stage, if the root is the main timeline.
 * @property {DisplayObject[]} objects The root comes first, and each parent before its children.
 */

/**
 * @typedef {object} LibrarySymbol A symbol, or the main timeline.
 * @property {string} path The path that starts from it.
 * @property {string} name Its export name or class name, or else a description such as `sprite 12`.
 * @property {string} kind
 * @property {number} frames
 */

/**
 * @typedef {object} Found An object that `find` found.
 * @property {string} path
 * @property {Moment} moment A moment whose scene shows it.
 * @property {string} kind
 * @property {"name" | "symbol" | "text"} matched Which of its names, or its text, matched.
 * @property {string} text That name or text.
 */

/**
 * @typedef {object} ScriptWrite One place where a script writes a display property of one object.
 * @property {string} path
 * @property {string} property A name such as `x`, `scale_x` or `visible`.
 * @property {"sets" | "adjusts"} effect `sets` undoes an edit of that property, and with `adjusts` the edit survives.
 * @property {string} location The class and the method, or the symbol and the frame.
 */

/**
 * @typedef {object} Scripts
 * @property {ScriptWrite[]} writes
 * @property {{symbol: string, location: string}[]} attachments The symbols that scripts create.
 * @property {{location: string, description: string}[]} unresolved What could not be followed.
 */

/**
 * @typedef {object} Edit The flags of `swfgeom edit`. They act in the order set, flip, scale, skew, rotate, to, move.
 * @property {Point} [move] How far to move the object.
 * @property {Point} [to] Where to put its pivot.
 * @property {Point} [scale] The horizontal and the vertical factor.
 * @property {number} [rotate] The angle to rotate it by.
 * @property {[number, number]} [skew] The angles to rotate its y axis and its x axis by.
 * @property {"x" | "y" | "xy"} [flip] The axes to reverse.
 * @property {Matrix} [set] Its new matrix, in its parent's coordinates.
 * @property {Partial<Properties>} [properties] New values for these properties. The others stay.
 * @property {number} [alpha] The new opacity of its most opaque keyframe, from 0 to 1.
 * @property {Point} [box] The new width and height of a text field's box. The text is not stretched.
 * @property {boolean} [contents] Whether to change everything inside it instead, which a script that places it does not undo.
 * @property {string | Point | {box: Point}} [pivot] A name such as `centre` or `top-left`, a point, or fractions of its box.
 * @property {"visible" | "stored"} [bounds] The box that a named pivot is on.
 * @property {boolean} [local] Whether lengths and axes are those of its parent, instead of the stage's.
 * @property {string} [frames] The frames of its parent to change, such as `10-20`, instead of all.
 * @property {Moment} [moment] The scene in which it is found and measured.
 */

/**
 * @typedef {object} EditReport
 * @property {string} path The exact path of the object.
 * @property {string[]} changes What was changed, in words. It is empty if the object already stood as asked.
 * @property {?DisplayObject} before The object before the edit, unless the path is the address of a fill or a text.
 * @property {?DisplayObject} after The object after the edit.
 * @property {string[]} warnings The ways in which the result may not be what was meant.
 */

/** @typedef {string | Bytes | {name: string, contents: string | Bytes}} Patch A patch file, with a name for messages. */

/**
 * @typedef {object} AppliedChange
 * @property {string} patch The name of its patch.
 * @property {string} text The change in words.
 * @property {"made" | "adapted" | "already"} status `adapted` means that its target had changed since the patch was
 *   made, and `already` that the movie had the change.
 */

/**
 * @typedef {object} PatchReport
 * @property {AppliedChange[]} changes Each change of each patch, in order.
 * @property {string[]} warnings The ways in which the result may not be what was meant.
 */

/**
 * @typedef {object} PictureOptions
 * @property {Moment} [moment]
 * @property {number} [zoom] How many pixels the picture has for each pixel of the movie. The default is 1.
 * @property {boolean} [transparent] Whether the movie's background colour is left out.
 */

export {};
