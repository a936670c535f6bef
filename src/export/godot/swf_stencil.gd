@tool
extends Node
## The shape of a mask as one texture, for the shaders of the objects under it. It is used where
## Godot cannot clip: inside another mask, and over blend modes that read the screen.

const MAX_SIZE := 2048.0
## The viewport grows in steps of this many pixels, so that it is seldom created again.
const SIZE_STEP := 64.0

var texture: Texture2D
## Maps global coordinates to those of the texture, which run from 0 to 1.
var from_global := Transform2D.IDENTITY

## A mask of several parts is drawn into this viewport.
var _viewport: SubViewport
var _canvas: Node2D
var _parts := []
var _to_viewport := Transform2D.IDENTITY


## Takes the mask's silhouettes, each with a `texture` and its `transform` to global coordinates.
## Returns false if they cover nothing.
func update(parts: Array) -> bool:
	_parts = parts.filter(func(part): return part.transform.determinant() != 0.0)
	if _parts.is_empty():
		return false
	var to_pixels: Transform2D
	var size: Vector2
	if _parts.size() == 1:
		texture = _parts[0].texture
		to_pixels = _parts[0].transform.affine_inverse()
		size = texture.get_size()
	else:
		_draw_into_viewport()
		texture = _viewport.get_texture()
		to_pixels = _to_viewport
		size = _viewport.size
	from_global = to_pixels.scaled(Vector2.ONE / size)
	return true


func _draw_into_viewport() -> void:
	if not _viewport:
		_viewport = SubViewport.new()
		_viewport.transparent_bg = true
		_viewport.disable_3d = true
		_viewport.size = Vector2.ONE * SIZE_STEP
		_canvas = Node2D.new()
		_canvas.draw.connect(_draw_parts)
		_viewport.add_child(_canvas)
		add_child(_viewport)
	var bounds := _bounds_of(_parts[0])
	for part in _parts:
		bounds = bounds.merge(_bounds_of(part))
	bounds = Rect2(bounds.position.floor(), bounds.size.ceil() + Vector2.ONE)
	var screen_scale := get_viewport().get_final_transform() * get_viewport().canvas_transform
	var zoom := minf(screen_scale.x.length(), MAX_SIZE / maxf(bounds.size.x, bounds.size.y))
	var needed := (bounds.size * zoom / SIZE_STEP).ceil() * SIZE_STEP
	_viewport.size = Vector2(maxf(needed.x, _viewport.size.x), maxf(needed.y, _viewport.size.y))
	_to_viewport = Transform2D(0.0, -bounds.position).scaled(Vector2(zoom, zoom))
	_canvas.queue_redraw()
	_viewport.render_target_update_mode = SubViewport.UPDATE_ONCE


func _bounds_of(part: Dictionary) -> Rect2:
	return part.transform * Rect2(Vector2.ZERO, part.texture.get_size())


func _draw_parts() -> void:
	for part in _parts:
		_canvas.draw_set_transform_matrix(_to_viewport * part.transform)
		_canvas.draw_texture(part.texture, Vector2.ZERO)
