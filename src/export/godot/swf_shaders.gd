@tool
extends RefCounted
## The shaders for colour offsets, colour matrices, blend modes and masks inside masks.

const TEMPLATE := """
shader_type canvas_item;
render_mode blend_{mode};

uniform vec4 add;
uniform bool has_matrix;
uniform vec4 inner_multiply;
uniform mat4 matrix;
uniform vec4 outer_multiply;
uniform vec4 outer_add;
uniform bool is_reduced;
{uniforms}
varying vec4 tint;
varying vec2 point;

void vertex() {
	tint = COLOR;
	point = VERTEX;
}

float coverage(sampler2D mask, vec2 uv) {
	return uv == clamp(uv, 0.0, 1.0) ? textureLod(mask, uv, 0.0).a : 0.0;
}

vec3 multiply_or_screen(vec3 first, vec3 second) {
	vec3 screened = 1.0 - 2.0 * (1.0 - first) * (1.0 - second);
	return mix(2.0 * first * second, screened, step(0.5, first));
}

void fragment() {
	vec4 color = texture(TEXTURE, UV);
	vec2 across = dFdx(UV);
	vec2 down = dFdy(UV);
	if (is_reduced) {
		// Average the texels under this pixel. Each sample covers about two of them.
		vec2 texels = vec2(length(across / TEXTURE_PIXEL_SIZE), length(down / TEXTURE_PIXEL_SIZE));
		vec2 count = clamp(ceil(texels / 1.5), 1.0, 6.0);
		vec4 sum = vec4(0.0);
		for (float y = 0.5; y < count.y; y += 1.0) {
			for (float x = 0.5; x < count.x; x += 1.0) {
				vec2 uv = UV + across * (x / count.x - 0.5) + down * (y / count.y - 0.5);
				vec4 texel = textureLod(TEXTURE, uv, 0.0);
				sum += vec4(texel.rgb * texel.a, texel.a);
			}
		}
		color = vec4(sum.rgb / max(sum.a, 0.0001), sum.a / (count.x * count.y));
	}
	float alpha = clamp(color.a * (tint.a + add.a), 0.0, 1.0);
	vec3 top = color.rgb * tint.rgb + add.rgb;
	if (has_matrix) {
		top = clamp(color.rgb * inner_multiply.rgb + add.rgb, 0.0, 1.0);
		top = clamp((matrix * vec4(top, 1.0)).rgb, 0.0, 1.0) * outer_multiply.rgb + outer_add.rgb;
	}
	top = clamp(top, 0.0, 1.0);
	{steps}
	COLOR = vec4(top, alpha);
}
"""
const MASK_UNIFORMS := """
uniform sampler2D mask_{index} : filter_linear, repeat_disable;
uniform mat4 to_mask_{index};
"""
const MASK_STEP := """
	alpha *= coverage(mask_{index}, (to_mask_{index} * vec4(point, 0.0, 1.0)).xy);
"""
const SCREEN_UNIFORM := "uniform sampler2D screen : hint_screen_texture, filter_nearest;"
const SCREEN_STEP := "vec3 bottom = textureLod(screen, SCREEN_UV, 0.0).rgb; top = %s;"
## Godot's multiply mode ignores alpha, so transparent pixels must be turned white.
const MULTIPLY_STEP := "top = mix(vec3(1.0), top, alpha); alpha = 1.0;"

## The blend modes that Godot has, with its names for them.
const BUILT_IN_MODES := {"add": "add", "subtract": "sub", "multiply": "mul"}
## The other blend modes, which read the screen.
const SCREEN_MODES := {
	"screen": "top + bottom - top * bottom",
	"lighten": "max(top, bottom)",
	"darken": "min(top, bottom)",
	"difference": "abs(top - bottom)",
	"invert": "1.0 - bottom",
	"overlay": "multiply_or_screen(bottom, top)",
	"hardlight": "multiply_or_screen(top, bottom)",
}
## A shader has textures for at most this many masks.
const MAX_MASKS := 6

static var _shaders := {}


## Returns the shader for one of Flash's blend modes and a number of masks.
static func get_shader(blend: String, mask_count: int) -> Shader:
	var key := "%s %d" % [blend, mask_count]
	if _shaders.has(key):
		return _shaders[key]
	var uniforms := ""
	var steps := ""
	for index in mini(mask_count, MAX_MASKS):
		uniforms += MASK_UNIFORMS.format({"index": index})
		steps += MASK_STEP.format({"index": index})
	if mask_count > MAX_MASKS:
		push_warning("An object is under too many masks, so the innermost ones do not clip it.")
	if SCREEN_MODES.has(blend):
		uniforms += SCREEN_UNIFORM
		steps += SCREEN_STEP % SCREEN_MODES[blend]
	elif blend == "multiply":
		steps += MULTIPLY_STEP
	var shader := Shader.new()
	var mode: String = BUILT_IN_MODES.get(blend, "mix")
	shader.code = TEMPLATE.format({"mode": mode, "uniforms": uniforms, "steps": steps})
	_shaders[key] = shader
	return shader
