@tool
extends Node2D
## A display object on a Flash timeline. Its parent's AnimationPlayer sets these properties.

const SwfPaint := preload("swf_paint.gd")
const SwfStencil := preload("swf_stencil.gd")
## An image that is shown smaller than this needs a shader, or its edges would be jagged.
const MIN_PLAIN_SCALE := 0.6
## These modes only change the layer around the object, which is baked with them.
const LAYER_MODES := ["alpha", "erase"]
## The factor and the offset that leave alpha unchanged.
const NO_FADE := Vector2(1, 0)
## The children that draw a shape or a text.
const ITEM_PATHS: Array[NodePath] = [^"Art", ^"Label"]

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
## A colour matrix filter, which transforms red, green and blue as if they were x, y and z.
@export var color_matrix := Transform3D.IDENTITY
## Flash's name for the blend mode. If it is empty, the parent's mode is used.
@export var blend := ""
## The image that is used when the object is a part of a mask.
@export var silhouette: Texture2D
## The number of its effect in the parent's `baked_states`. Set it to 0 to show the object's parts.
@export var recipe := 0
## Whether its baked pictures depend on the parent's nine-slice grid.
@export var is_sliced := false
## The later part of its mask's group that draws it, if other objects lie inside the group's depths.
@export var drawn_by := NodePath()
## For each image with stacked fills, its versions with each fill faded, by alpha factor and offset.
@export var faded_art := {}

## The clip whose timeline has this object, or null if there is none.
var parent_clip: Node2D

var _picture: Sprite2D
var _faded: Sprite2D
var _stencil: SwfStencil
## The materials of the images and Labels that need one, by their node.
var _materials := {}
## The images and Labels that are hidden, as keys.
var _hidden_items := {}


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE and is_instance_valid(parent_clip):
		parent_clip.forget(self)
	elif what == NOTIFICATION_ENTER_CANVAS and not drawn_by.is_empty():
		var part: CanvasItem = get_node_or_null(drawn_by)
		if part:
			RenderingServer.canvas_item_set_parent(get_canvas_item(), part.get_canvas_item())


## Called on each frame of the parent. `is_new` is true if the object has just been placed.
func follow_parent(_is_new: bool) -> void:
	pass


## Combines the object's colours and blend mode with those of its ancestors, and applies them.
func paint(outer: SwfPaint) -> void:
	var inner := outer
	var has_matrix := color_matrix != Transform3D.IDENTITY
	if recipe or has_matrix or blend or modulate != Color.WHITE or color_add != SwfPaint.NO_OFFSET:
		inner = outer.copy()
		inner.push_color(modulate, color_add)
		if blend in LAYER_MODES:
			inner.is_hidden = true
		elif blend:
			inner.blend = blend
	if _show_picture(inner):
		inner.is_hidden = true
	elif has_matrix:
		inner.push_matrix(color_matrix)
	_paint_parts(inner)


## Returns whether the object is a clip with nothing in it. As a mask, such a clip masks nothing.
func is_empty_clip() -> bool:
	return false


## Appends the object's silhouettes to `parts`. `outer` is its parent's transform in their space.
func collect_silhouettes(parts: Array, outer: Transform2D) -> void:
	var art: Sprite2D = get_node_or_null(^"Art")
	if silhouette and art:
		var to_outer := outer * transform * art.transform.translated_local(art.offset)
		parts.append({"texture": silhouette, "transform": to_outer})


## Returns the object's shape as a mask for shaders, or null if it covers nothing.
func update_stencil() -> SwfStencil:
	if not _stencil:
		_stencil = SwfStencil.new()
		add_child(_stencil, false, INTERNAL_MODE_FRONT)
	var parts := []
	collect_silhouettes(parts, parent_clip.global_transform)
	return _stencil if _stencil.update(parts) else null


## Returns the current frames of the object and of the clips inside it, each after a space.
func describe_frames() -> String:
	return ""


func _paint_parts(inherited: SwfPaint) -> void:
	var for_items := inherited
	if faded_art and _show_faded_art(inherited):
		for_items = inherited.copy()
		for_items.is_hidden = true
	for path: NodePath in ITEM_PATHS:
		var item: CanvasItem = get_node_or_null(path)
		if item:
			_paint_item(item, for_items)


## Shows the faded image with the nearest alpha. Returns false if the plain image is nearer.
func _show_faded_art(inherited: SwfPaint) -> bool:
	var art: Sprite2D = get_node_or_null(^"Art")
	var wanted := Vector2(inherited.multiply.a, inherited.add.a)
	var nearest := NO_FADE
	if art and art.visible and not inherited.is_hidden and wanted.x + wanted.y > 0.0:
		for fade: Vector2 in faded_art.get(art.texture, {}):
			if fade.distance_to(wanted) < nearest.distance_to(wanted):
				nearest = fade
	if nearest == NO_FADE:
		if _faded:
			_faded.texture = null
		return false
	if not _faded:
		_faded = Sprite2D.new()
		_faded.centered = false
		add_child(_faded, false, INTERNAL_MODE_FRONT)
	_faded.texture = faded_art[art.texture][nearest]
	_faded.texture_filter = art.texture_filter
	_faded.transform = art.transform.translated_local(art.offset)
	# The image is faded already, so that part of the inherited alpha is undone.
	_faded.modulate.a = 1.0 / nearest.x
	var rest: SwfPaint = inherited.copy()
	rest.add.a -= nearest.y
	_paint_item(_faded, rest)
	return true


## Shows the baked picture for the object's state and pose. Returns false if there is none.
func _show_picture(inherited: SwfPaint) -> bool:
	var picture := {}
	if recipe and parent_clip and not inherited.is_hidden:
		picture = _find_picture(inherited.to_stage * global_transform)
	if picture.is_empty():
		if _picture:
			_picture.texture = null
		return false
	if not _picture:
		_picture = Sprite2D.new()
		_picture.centered = false
		add_child(_picture, false, INTERNAL_MODE_FRONT)
	_picture.texture = picture.texture
	_picture.transform = picture.transform
	_paint_item(_picture, inherited)
	return true


func _find_picture(world: Transform2D) -> Dictionary:
	var state := str(recipe)
	var pose := [world.x.x, world.x.y, world.y.x, world.y.y]
	if is_sliced:
		var grid := parent_clip.transform
		pose.append_array([grid.x.x, grid.x.y, grid.y.x, grid.y.y])
		state += parent_clip.describe_own_frame()
	state += describe_frames()
	var nearest := {}
	if parent_clip.baked_states.has(state):
		var min_distance := INF
		for picture: Dictionary in parent_clip.baked_pictures[parent_clip.baked_states[state]]:
			var distance := 0.0
			for index in pose.size():
				distance += (pose[index] - picture.pose[index]) ** 2
			if distance < min_distance:
				min_distance = distance
				nearest = picture
	return nearest


func _paint_item(item: CanvasItem, inherited: SwfPaint) -> void:
	var rid := item.get_canvas_item()
	if inherited.is_hidden:
		_hidden_items[item] = true
		RenderingServer.canvas_item_set_visibility_layer(rid, 0)
		return
	if _hidden_items.erase(item):
		RenderingServer.canvas_item_set_visibility_layer(rid, item.visibility_layer)
	# A material that the user has given the item is replaced only where an effect needs that.
	var is_reduced := not item.material and _is_reduced(item)
	if is_reduced or inherited.needs_shader():
		if not _materials.has(item):
			_materials[item] = ShaderMaterial.new()
		inherited.configure(_materials[item], item, is_reduced)
		RenderingServer.canvas_item_set_material(rid, _materials[item].get_rid())
		RenderingServer.canvas_item_set_copy_to_backbuffer(rid, inherited.reads_screen(), Rect2())
	elif _materials.has(item):
		var own_material := item.material.get_rid() if item.material else RID()
		RenderingServer.canvas_item_set_material(rid, own_material)
		RenderingServer.canvas_item_set_copy_to_backbuffer(rid, false, Rect2())
		_materials.erase(item)


## Returns whether an image is shown so small that Godot would skip some of its pixels.
func _is_reduced(item: CanvasItem) -> bool:
	if item is not Sprite2D or item.texture_filter == TEXTURE_FILTER_NEAREST:
		return false
	var shown := item.get_global_transform()
	return minf(shown.x.length(), shown.y.length()) < MIN_PLAIN_SCALE
