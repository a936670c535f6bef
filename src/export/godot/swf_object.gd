extends Node2D
## A display object on a Flash timeline. Its parent's AnimationPlayer sets these properties.

const SHADER := """
shader_type canvas_item;
render_mode blend_%s;
uniform vec4 add;
void fragment() {
	float covered = texture(TEXTURE, UV).a;
	COLOR = clamp(COLOR + vec4(add.rgb, add.a * covered), 0.0, 1.0);
	%s
}
"""
## Godot's multiply mode ignores alpha, so transparent pixels must be turned white.
const TRANSPARENT_TO_WHITE := "COLOR = vec4(mix(vec3(1.0), COLOR.rgb, COLOR.a), 1.0);"

static var _shaders := {}

@export var depth := 0
## The last depth that this object clips if it is a mask, and otherwise 0.
@export var clip_depth := 0
## The parent's frame on which this instance was placed, or 0 while it is off the display list.
@export var born := 1
## When its parent jumps backward, a clip keeps playing only if this is the same on both frames.
@export var ratio := 0
## Whether the object keeps playing when its parent loops, instead of restarting.
@export var survives_loop := false
## The offset that is added to its colours after they are multiplied by `modulate`.
@export var color_add := Color(0, 0, 0, 0)
## The blend mode: "add", "sub" or "mul". If it is empty, the parent's mode is used.
@export var blend := ""
## The image that is used when the object is a part of a mask.
@export var silhouette: Texture2D


## Called on each frame of the parent. `is_new` is true if the object has just been placed.
func follow_parent(_is_new: bool) -> void:
	pass


## Combines the object's colour offset and blend mode with those of its ancestors, and applies them.
func paint(outer_multiply: Color, outer_add: Color, outer_blend: String) -> void:
	var add := outer_add + outer_multiply * color_add
	_paint_parts(outer_multiply * modulate, add, blend if blend else outer_blend)


## Returns whether the object is a clip with nothing in it. As a mask, such a clip masks nothing.
func is_empty_clip() -> bool:
	return false


## Draws the object's silhouette on `canvas`. `outer` is its parent's transform on that canvas.
func draw_as_mask(canvas: CanvasItem, outer: Transform2D) -> void:
	if silhouette:
		var art: Sprite2D = $Art
		canvas.draw_set_transform_matrix(outer * transform * art.transform)
		canvas.draw_texture(silhouette, art.offset)


func _paint_parts(_multiply: Color, add: Color, mode: String) -> void:
	var art: Sprite2D = $Art
	if add == Color(0, 0, 0, 0) and not mode:
		art.material = null
		return
	if not _shaders.has(mode):
		_shaders[mode] = Shader.new()
		var last_step := TRANSPARENT_TO_WHITE if mode == "mul" else ""
		_shaders[mode].code = SHADER % [mode if mode else "mix", last_step]
	if not art.material:
		art.material = ShaderMaterial.new()
	art.material.shader = _shaders[mode]
	art.material.set_shader_parameter("add", Vector4(add.r, add.g, add.b, add.a))
