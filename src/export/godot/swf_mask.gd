extends Node2D
## The parent of the objects that a Flash mask clips. It draws the mask, and Godot clips its
## children to that drawing.

const SwfObject := preload("swf_object.gd")

## The depth of the mask object, which is a sibling of this node.
@export var mask_depth := 0
## The last depth that the mask clips.
@export var clip_depth := 0

var _mask: SwfObject


## Finds the mask among the clip's objects. On some frames there may be none.
func update_mask(objects: Array[SwfObject]) -> void:
	_mask = null
	for object in objects:
		if object.born and object.depth == mask_depth and object.clip_depth == clip_depth:
			_mask = object
	if _has_clipping_ancestor() or (_mask and _mask.is_empty_clip()):
		_mask = null
	clip_children = CLIP_CHILDREN_ONLY if _mask else CLIP_CHILDREN_DISABLED
	queue_redraw()


func _draw() -> void:
	if _mask:
		_mask.draw_as_mask(self, Transform2D.IDENTITY)


## Returns whether a node above this one clips its children. Godot does not support nested clipping.
func _has_clipping_ancestor() -> bool:
	var ancestor := get_parent()
	while ancestor is CanvasItem:
		if ancestor.clip_children != CLIP_CHILDREN_DISABLED:
			return true
		ancestor = ancestor.get_parent()
	return false
