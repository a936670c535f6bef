@tool
extends RefCounted
## What an object inherits from its ancestors: colours, a blend mode and masks.
##
## It is applied through the RenderingServer, so it never changes a property that a scene saves.

const SwfShaders := preload("swf_shaders.gd")
const NO_OFFSET := Color(0, 0, 0, 0)

## The colour transform. If there is a colour matrix, red, green and blue get it before the matrix.
var multiply := Color.WHITE
var add := NO_OFFSET
var has_matrix := false
var matrix := Transform3D.IDENTITY
## The colour transform that comes after the colour matrix.
var outer_multiply := Color.WHITE
var outer_add := NO_OFFSET
var blend := ""
## The stencils of the masks that a shader must apply.
var stencils := []
## Whether an ancestor clips its children. Godot cannot do that again further down.
var is_clipped := false
## Whether nothing is drawn, for example because an ancestor shows a baked picture instead.
var is_hidden := false
## Maps global coordinates to those of the outermost clip.
var to_stage := Transform2D.IDENTITY


func copy() -> RefCounted:
	var other: RefCounted = get_script().new()
	other.multiply = multiply
	other.add = add
	other.has_matrix = has_matrix
	other.matrix = matrix
	other.outer_multiply = outer_multiply
	other.outer_add = outer_add
	other.blend = blend
	other.stencils = stencils
	other.is_clipped = is_clipped
	other.is_hidden = is_hidden
	other.to_stage = to_stage
	return other


## Adds a colour transform that applies before everything so far.
func push_color(inner_multiply: Color, inner_add: Color) -> void:
	add += multiply * inner_add
	multiply *= inner_multiply


## Adds a colour matrix that applies before everything so far.
func push_matrix(inner_matrix: Transform3D) -> void:
	if has_matrix:
		var factors := Basis.from_scale(Vector3(multiply.r, multiply.g, multiply.b))
		matrix = matrix * Transform3D(factors, Vector3(add.r, add.g, add.b)) * inner_matrix
	else:
		has_matrix = true
		matrix = inner_matrix
		outer_multiply = multiply
		outer_add = add
	multiply = Color(1, 1, 1, multiply.a)
	add = Color(0, 0, 0, add.a)


## Returns whether Godot's `modulate` is not enough.
func needs_shader() -> bool:
	return has_matrix or add != NO_OFFSET or not blend.is_empty() or not stencils.is_empty()


func reads_screen() -> bool:
	return SwfShaders.SCREEN_MODES.has(blend)


## Sets up the material of an image or a Label. `is_reduced` is true if it is shown much smaller
## than its texture.
func configure(material: ShaderMaterial, item: CanvasItem, is_reduced: bool) -> void:
	# Most objects keep their colours from one tick to the next, which is quick to check.
	var settings := [blend, stencils.size(), is_reduced, add]
	if has_matrix:
		settings.append_array([multiply, matrix, outer_multiply, outer_add])
	if material.get_meta(&"settings", []) != settings:
		material.set_meta(&"settings", settings)
		_set_colors(material, item, is_reduced)
	for index in mini(stencils.size(), SwfShaders.MAX_MASKS):
		var to_mask: Transform2D = stencils[index].from_global * item.get_global_transform()
		material.set_shader_parameter("mask_%d" % index, stencils[index].texture)
		material.set_shader_parameter("to_mask_%d" % index, _to_projection(to_mask))


func _set_colors(material: ShaderMaterial, item: CanvasItem, is_reduced: bool) -> void:
	var shader := SwfShaders.get_shader(blend, stencils.size())
	if material.shader != shader:
		material.shader = shader
	material.set_shader_parameter("add", _to_vector(add))
	material.set_shader_parameter("is_reduced", is_reduced)
	material.set_shader_parameter("has_matrix", has_matrix)
	if has_matrix:
		var own_color := Color.WHITE
		if item is Label and item.label_settings:
			own_color = item.label_settings.font_color
		material.set_shader_parameter("inner_multiply", _to_vector(multiply * own_color))
		material.set_shader_parameter("matrix", Projection(matrix))
		material.set_shader_parameter("outer_multiply", _to_vector(outer_multiply))
		material.set_shader_parameter("outer_add", _to_vector(outer_add))


## Colours are passed as vectors, so that Godot does not convert them to another colour space.
static func _to_vector(color: Color) -> Vector4:
	return Vector4(color.r, color.g, color.b, color.a)


static func _to_projection(transform: Transform2D) -> Projection:
	return Projection(
		Vector4(transform.x.x, transform.x.y, 0, 0),
		Vector4(transform.y.x, transform.y.y, 0, 0),
		Vector4(0, 0, 1, 0),
		Vector4(transform.origin.x, transform.origin.y, 0, 1)
	)
