@tool
extends "swf_object.gd"
## A display object that holds others. It passes its colours on to them, and applies their masks.

const SwfObject := preload("swf_object.gd")

## The index in `baked_pictures` for each state of an object. A state is the object's `recipe`,
## followed by the frames of the clips inside it.
@export var baked_states := {}
## Lists of pictures that differ only in the `pose` that they were baked for. Each has a `texture`,
## and its `transform` in the object's coordinates.
@export var baked_pictures := []

## The objects in depth order. A script may free one while the list is being walked.
var _objects := []
var _mask_groups := []


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		# Otherwise each child would search the list as it is freed.
		_objects = []


func is_empty_clip() -> bool:
	for object in _objects:
		if object.born:
			return false
	return true


func collect_silhouettes(parts: Array, outer: Transform2D) -> void:
	for object in _objects:
		if object.born and not object.clip_depth:
			object.collect_silhouettes(parts, outer * transform)


## Takes an object that is being freed off the timeline.
func forget(object: Node) -> void:
	# A loop may be walking the old list, so that one must not change.
	_objects = _objects.duplicate()
	_objects.erase(object)


## Lists the children that came with the scene.
func _find_objects() -> void:
	for child in get_children():
		if child is SwfObject and child.owner:
			_objects.append(child)
		elif child.has_method("update_mask"):
			_mask_groups.append(child)
			for masked in child.get_children():
				if masked is SwfObject and masked.owner:
					_objects.append(masked)
	_objects.sort_custom(func(first, second): return first.depth < second.depth)
	for object in _objects:
		object.parent_clip = self


## Returns the clip that keeps time for this one.
func _outermost() -> Node2D:
	return parent_clip._outermost() if parent_clip else self


## Applies the colours, masks and baked pictures of the outermost clip and everything inside it.
func _repaint() -> void:
	var outermost := _outermost()
	if not outermost.is_inside_tree():
		return
	var inherited := SwfPaint.new()
	if outermost.global_transform.determinant() != 0.0:
		inherited.to_stage = outermost.global_transform.affine_inverse()
	var ancestor := outermost.get_parent()
	while ancestor is CanvasItem:
		inherited.multiply *= ancestor.modulate
		var clips: bool = ancestor.clip_children != CLIP_CHILDREN_DISABLED or ancestor.get("mask")
		if clips or ancestor is CanvasGroup:
			inherited.is_clipped = true
		ancestor = ancestor.get_parent()
	outermost.paint(inherited)


func _paint_parts(inherited: SwfPaint) -> void:
	var can_clip := not inherited.is_clipped and not inherited.reads_screen()
	for group in _mask_groups:
		if is_instance_valid(group):
			group.update_mask(_objects, can_clip)
	# These are the masks that clip the current depth, and the stencils that have been made of them.
	var masks := []
	var stencils := {}
	for object: SwfObject in _objects:
		if not object.born or not object.is_inside_tree():
			continue
		while masks and masks.back().clip_depth < object.depth:
			masks.pop_back()
		if not object.clip_depth:
			object.paint(_under_masks(inherited, object, masks, stencils) if masks else inherited)
		elif not object.is_empty_clip():
			masks.append(object)


## Returns what an object inherits under some masks. Its parent node may clip to one of them.
func _under_masks(outer: SwfPaint, object: Node, masks: Array, stencils: Dictionary) -> SwfPaint:
	var inner: SwfPaint = outer.copy()
	var group := object.get_parent()
	for mask: SwfObject in masks:
		if group in _mask_groups and group.mask == mask:
			inner.is_clipped = true
			inner.is_hidden = inner.is_hidden or group.hides_everything()
		elif not inner.is_hidden:
			if not stencils.has(mask):
				stencils[mask] = mask.update_stencil()
			if stencils[mask]:
				inner.stencils = inner.stencils + [stencils[mask]]
			else:
				inner.is_hidden = true
	return inner
