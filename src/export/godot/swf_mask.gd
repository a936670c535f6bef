@tool
extends Node2D
## The parent of the objects that a Flash mask clips. It draws the mask, and Godot clips its
## children to that drawing.

const SwfObject := preload("swf_object.gd")
## Godot's own shader would apply the inherited `modulate`, which the children have had already.
const SHADER := """
shader_type canvas_item;
render_mode unshaded;
uniform sampler2D screen : hint_screen_texture, filter_nearest;
void fragment() {
	COLOR = vec4(textureLod(screen, SCREEN_UV, 0.0).rgb, texture(TEXTURE, UV).a);
}
"""

static var _shared_material: ShaderMaterial

## The depth of the mask object, which is a sibling of this node.
@export var mask_depth := 0
## The last depth that the mask clips.
@export var clip_depth := 0
## Whether a blend mode of the children reads the screen. Godot cannot clip those, so their shaders
## apply the mask instead.
@export var reads_screen := false

## The mask that this node clips to, or null if it clips nothing.
var mask: SwfObject

var _parts := []


## Finds the mask among the clip's objects. On some frames there may be none.
func update_mask(objects: Array, can_clip: bool) -> void:
	mask = null
	_parts = []
	if can_clip and not reads_screen:
		for object in objects:
			if object.born and object.depth == mask_depth and object.clip_depth == clip_depth:
				mask = null if object.is_empty_clip() else object
	var mode := RenderingServer.CANVAS_GROUP_MODE_DISABLED
	var material_rid := RID()
	if mask:
		mask.collect_silhouettes(_parts, Transform2D.IDENTITY)
		mode = RenderingServer.CANVAS_GROUP_MODE_CLIP_ONLY
		material_rid = _get_material().get_rid()
	RenderingServer.canvas_item_set_canvas_group_mode(get_canvas_item(), mode)
	RenderingServer.canvas_item_set_material(get_canvas_item(), material_rid)
	queue_redraw()


## Returns whether the mask covers nothing, so that all the children must be hidden.
func hides_everything() -> bool:
	return mask != null and _parts.is_empty()


func _draw() -> void:
	for part in _parts:
		draw_set_transform_matrix(part.transform)
		draw_texture(part.texture, Vector2.ZERO)


static func _get_material() -> ShaderMaterial:
	if not _shared_material:
		_shared_material = ShaderMaterial.new()
		_shared_material.shader = Shader.new()
		_shared_material.shader.code = SHADER
	return _shared_material
